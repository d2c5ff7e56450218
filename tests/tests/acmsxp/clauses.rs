use msgd_client::acmsxp::{Class, Field, Source, Uuid};

use super::*;

const NO_PART: &str = "There is no part X7 in the stock list";

fn fields<const N: usize>(texts: [&str; N]) -> [Field<'_>; N] {
    texts.map(Field::from)
}

#[test]
fn a_message_is_found_by_number_or_identifier_in_a_group_name_or_uuid() {
    let served = serve(&[]);
    let using = fields(["X7"]);
    let uuid = Group::Uuid(STOCK_UUID.to_uppercase().parse().unwrap());
    for statement in [GetMessage::number(1), GetMessage::identifier("No-Such-Part  ")] {
        for group in [Group::Name("stock-msgs"), Group::Name("STOCK-MSGS  "), uuid] {
            let statement = statement.in_group(group).using(&using);
            assert_eq!(text(&served.client, statement).unwrap(), NO_PART);
            assert_eq!(text(&served.client, statement.source(Source(1))).unwrap(), NO_PART);
        }
    }
}

#[test]
fn with_no_in_clause_only_the_group_with_the_zero_uuid_answers() {
    let served = serve(&[("en_US", &["gate open"])]);
    assert_eq!(text(&served.client, GetMessage::number(1)).unwrap(), "gate open");
    let elsewhere = GetMessage::identifier("no-such-part");
    assert_eq!(text(&served.client, elsewhere), Err(Exception::UnknownMessage));
    assert_eq!(text(&serve(&[]).client, elsewhere), Err(Exception::UnknownGroup));
}

#[test]
fn language_picks_the_definition_and_defaults_to_the_clients() {
    let served = serve(&[]);
    let using = fields(["X7"]);
    let statement = stock(1).using(&using);
    let german = served.site.options().language("de_DE.UTF-8").open().unwrap();
    assert_eq!(text(&german, statement).unwrap(), "Teil X7 steht nicht in der Bestandsliste");
    for name in ["ENGLISH", "english   ", "en_US"] {
        assert_eq!(text(&german, statement.language(name)).unwrap(), NO_PART);
    }
    for name in ["JAPANESE", "ja_JP"] {
        assert_eq!(text(&german, statement.language(name)).unwrap(), "部品X7は在庫表にありません");
    }
}

#[test]
fn no_language_stands_in_for_another() {
    let served = serve(&[("en_US", &["one", "two"]), ("de_DE", &["eins"])]);
    for name in ["fr_FR", "en_GB", "de_CH", "de", "KLINGON", ""] {
        assert_eq!(text(&served.client, stock(1).language(name)), Err(Exception::UnknownLanguage));
    }
    let french = served.site.options().language("fr_FR").open().unwrap();
    assert_eq!(text(&french, stock(1)), Err(Exception::UnknownLanguage));

    let german = served.site.options().language("fr_FR:de_DE").open().unwrap();
    assert_eq!(text(&german, GetMessage::number(1)).unwrap(), "eins");
    assert_eq!(text(&german, GetMessage::number(2)), Err(Exception::UnknownMessage));
    assert_eq!(german.pin().text("m2"), Some("two"), "the native lookup does fall back");
}

#[test]
fn using_fields_go_by_digit_and_the_excess_is_ignored() {
    let served = serve(&[]);
    let mut using = vec![Field::from("%2      "), Field::from(" 5\0\0")];
    using.extend([Field::new(b"\xFF", CharacterSet::Katakana); 12]);
    let statement = stock(2).using(&using);
    assert_eq!(text(&served.client, statement).unwrap(), "Only  5 of part %2 can be supplied");
    let german = text(&served.client, statement.language("de_DE"));
    assert_eq!(german.unwrap(), "Von Teil %2 sind nur  5 Stück lieferbar");
}

#[test]
fn a_parameter_with_no_field_leaves_a_mark() {
    let served = serve(&[]);
    let (using, mut field) = (fields(["X7"]), [0; 13]);
    let received =
        stock(2).using(&using).into_field(&served.client, &mut field, CharacterSet::Utf8);
    assert_eq!((&field, received.unwrap().has_all_parameters), (b"Only <%2?> of", false));
}

#[test]
fn the_field_is_padded_or_cut_and_length_counts_the_full_messages_characters() {
    let served = serve(&[("de_DE", &["Tür %1"])]);
    let using = fields(["zu"]);
    let cases = [(10, "Tür zu   ", 7), (7, "Tür zu", 7), (3, "Tü", 3), (2, "T ", 1), (0, "", 0)];
    for (size, expected, used) in cases {
        let mut field = vec![b'#'; size];
        let statement = GetMessage::number(1).using(&using);
        let received =
            statement.into_field(&served.client, &mut field, CharacterSet::Utf8).unwrap();
        assert_eq!(str::from_utf8(&field), Ok(expected));
        assert_eq!((received.length, received.used, received.needed), (6, used, 7));
        assert_eq!(received.language.as_str(), "de_DE");
    }
}

#[test]
fn each_exception_class_has_a_system_message_that_needs_no_daemon() {
    let client = Site::new().client();
    let mut texts = std::collections::HashSet::new();
    for class in Class::all() {
        let statement = GetMessage::number(class.number().into()).source(Source(0));
        assert!(texts.insert(text(&client, statement).unwrap()));
        let japanese = text(&client, statement.language("JAPANESE")).unwrap();
        let (kanji, _) = bytes(&client, statement.language("ja_JP"), CharacterSet::Kanji).unwrap();
        assert_eq!(character_sets::from_euc(&kanji), japanese);
        assert!(texts.insert(japanese));
    }
    assert_eq!(texts.len(), 38);
}

#[test]
fn using_is_skipped_for_a_system_message() {
    let using = [Field::new(b"X7", CharacterSet::Latin1)];
    let statement = GetMessage::number(9).using(&using).language("JAPANESE").source(Source::SYSTEM);
    assert_eq!(text(&Site::new().client(), statement).unwrap(), "出力がありません");
}

#[test]
fn each_exception_has_its_class_and_leaves_the_field_alone() {
    let served = serve(&[]);
    served.site.save("catalogs/ord.msg", ".FACILITY ORD,7\nLOW <low> /WARNING\n");
    served.site.wait_for(&served.client, "ORD_LOW", "low");
    let system = |number| GetMessage::number(number).source(Source::SYSTEM);
    let stranger = Group::Uuid(Uuid([7; 16]));
    let japanese = Exception::CharacterSet(CharacterSet::Latin1, "ja_JP".parse().unwrap());
    let long = "x".repeat(300);
    let cases = [
        (stock(4), Exception::UnknownMessage, 9),
        (stock(0), Exception::UnknownMessage, 9),
        (stock(-1), Exception::UnknownMessage, 9),
        (stock(1).language("sv_SE"), Exception::UnknownLanguage, 9),
        (stock(1).in_group(stranger), Exception::UnknownGroup, 9),
        (stock(1).in_group(Group::Name("stock")), Exception::UnknownGroup, 9),
        (stock(1).in_group(Group::Name("ord")), Exception::UnknownGroup, 9),
        (stock(1).in_group(Group::Name(&long)), Exception::UnknownGroup, 9),
        (system(0), Exception::UnknownMessage, 9),
        (system(10), Exception::UnknownMessage, 9),
        (GetMessage::identifier("NO-OUTPUT-ERROR").source(Source(0)), Exception::UnknownMessage, 9),
        (system(1).language("de_DE"), Exception::UnknownLanguage, 9),
        (system(1).in_group(stranger), Exception::UnknownGroup, 9),
        (stock(1).source(Source(2)), Exception::Source(2), -6),
        (stock(1).source(Source(-1)), Exception::Source(-1), -6),
        (stock(1).source(Source(0)), Exception::SystemGroupName, -6),
        (stock(1).language("JAPANESE"), japanese, -6),
    ];
    for (statement, exception, class) in cases {
        let mut field = *b"as it was";
        let outcome = statement.into_field(&served.client, &mut field, CharacterSet::Latin1);
        assert_eq!(outcome, Err(exception), "{statement:?}");
        assert_eq!((exception.class().number(), &field), (class, b"as it was"));
    }
}
