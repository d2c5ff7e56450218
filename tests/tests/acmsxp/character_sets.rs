use CharacterSet::{Kanji, Katakana, Latin1, SimpleLatin, Utf8};
use msgd_client::acmsxp::Field;
use msgd_iconv::Converter;

use super::*;

pub fn from_euc(bytes: &[u8]) -> String {
    let mut text = Vec::new();
    Converter::new("EUC-JP", "UTF-8").unwrap().convert(bytes, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn each_language_fits_only_its_own_sets_for_into_and_for_using() {
    let table: [(&str, &[CharacterSet]); 5] = [
        ("ENGLISH", &[SimpleLatin, Latin1, Katakana, Kanji, Utf8]),
        ("en_GB", &[SimpleLatin, Latin1, Katakana, Kanji, Utf8]),
        ("JAPANESE", &[Kanji, Utf8]),
        ("is_IS", &[Latin1, Utf8]),
        ("ru_RU", &[Utf8]),
    ];
    let served = serve(&table.map(|(language, _)| (language, &["%1"][..])));
    for (language, fitting) in table {
        for set in [SimpleLatin, Latin1, Katakana, Kanji, Utf8] {
            let fault = Exception::CharacterSet(set, language.parse().unwrap());
            let expected = (!fitting.contains(&set)).then_some(fault);
            let (statement, using) =
                (GetMessage::number(1).language(language), [Field::new(b"", set)]);
            assert_eq!(bytes(&served.client, statement, set).err(), expected);
            assert_eq!(bytes(&served.client, statement.using(&using), Utf8).err(), expected);
        }
    }
}

#[test]
fn english_goes_unconverted_into_the_latin_sets_and_is_mapped_for_the_japanese_ones() {
    let served = serve(&[("ENGLISH", &["Café ß ¥5 §"])]);
    let get = |set| bytes(&served.client, GetMessage::number(1), set).unwrap();
    assert_eq!(get(SimpleLatin), (b"Caf\xE9 \xDF \xA55 \xA7".to_vec(), 11));
    assert_eq!(get(Latin1), get(SimpleLatin));
    assert_eq!(get(Katakana), (b"Cafe ss \x5C5 ?".to_vec(), 12));
    let (kanji, length) = get(Kanji);
    assert_eq!((from_euc(&kanji).as_str(), length), ("Ｃａｆｅ　ｓｓ　￥５　§", 12));
}

#[test]
fn every_ascii_character_has_its_own_wide_form() {
    let served = serve(&[("ENGLISH", &["%1"])]);
    let ascii: String = (' '..='~').collect();
    let wide = ascii.chars().map(|c| match c {
        ' ' => '\u{3000}',
        '"' => '”',
        '\'' => '’',
        '-' => '\u{2212}',
        '~' => '\u{301C}',
        _ => char::from_u32(c as u32 + 0xFEE0).unwrap(),
    });
    let using = [Field::from(&*ascii)];
    let (kanji, _) = bytes(&served.client, GetMessage::number(1).using(&using), Kanji).unwrap();
    assert_eq!(from_euc(&kanji), wide.collect::<String>());
}

#[test]
fn a_kanji_field_has_two_bytes_to_each_character_and_to_each_blank() {
    let served = serve(&[("JAPANESE", &["棚%1ｱ～"])]);
    // 部 and X, padded.
    let using = [Field::new(b"\xC9\xF4\xA3\xD8\xA1\xA1\xA1\xA1", Kanji)];
    for (size, expected) in [(14, "棚部Ｘア〜　　"), (13, "棚部Ｘア〜　 "), (5, "棚部 ")]
    {
        let mut field = vec![0; size];
        let received =
            GetMessage::number(1).using(&using).into_field(&served.client, &mut field, Kanji);
        assert_eq!((from_euc(&field).as_str(), received.unwrap().length), (expected, 5));
    }
}

#[test]
fn a_using_field_is_read_in_its_own_set() {
    let served = serve(&[("ENGLISH", &["[%1]"])]);
    let cases: [(&[u8], CharacterSet, &str); 7] = [
        (b"\xE9 ", Latin1, "[é]"),
        (b"\xE9", SimpleLatin, "[é]"),
        (b"A\xB1\xDF", Katakana, "[Aｱﾟ]"),
        (b"\xC9\xF4", Kanji, "[部]"),
        (b"\xE0", Katakana, "[\u{FFFD}]"),
        (b"\xA9\xA1\xC9\xF4\xC9", Kanji, "[\u{FFFD}部\u{FFFD}]"),
        (b"a\xFFb", Utf8, "[a\u{FFFD}b]"),
    ];
    for (field, set, expected) in cases {
        let using = [Field::new(field, set)];
        let statement = GetMessage::number(1).using(&using);
        assert_eq!(text(&served.client, statement).unwrap(), expected);
        if !expected.contains('\u{FFFD}') {
            let (same, _) = bytes(&served.client, statement, set).unwrap();
            assert!(same.windows(field.trim_ascii().len()).any(|part| part == field.trim_ascii()));
        }
    }
}

#[test]
fn a_character_that_the_set_lacks_gets_its_nearest_and_raises_nothing() {
    let served = serve(&[("fr_FR", &["l’œuf à 2 € ☺"])]);
    let (text, length) = bytes(&served.client, GetMessage::number(1), Latin1).unwrap();
    assert_eq!((&text[..], length), (&b"l'oeuf \xE0 2 EUR ?"[..], 16));
}

#[test]
fn every_kanji_code_is_read_and_written_as_iconv_does() {
    let served = serve(&[("JAPANESE", &["%1"])]);
    let mut iconv = Converter::new("EUC-JP", "UTF-8").unwrap();
    let pairs = (0xA1..=0xFE).flat_map(|row| (0xA1..=0xFE).map(move |cell| [row, cell]));
    let codes = pairs.flat_map(|[row, cell]| [vec![row, cell], vec![0x8F, row, cell]]);
    let codes = codes.chain((0xA1..=0xDF).map(|kana| vec![0x8E, kana]));
    for code in codes {
        let mut theirs = Vec::new();
        let is_known = iconv.convert(&code, &mut theirs).is_ok();
        // A letter follows, so that a blank is not taken for padding.
        let field = [&code[..], b"\xA3\xD8"].concat();
        let using = [Field::new(&field, Kanji)];
        let statement = GetMessage::number(1).using(&using);
        let expected = if is_known { str::from_utf8(&theirs).unwrap() } else { "\u{FFFD}" };
        assert_eq!(text(&served.client, statement).unwrap(), format!("{expected}Ｘ"), "{code:X?}");
        if is_known && code.len() == 2 && code[0] != 0x8E {
            assert_eq!(bytes(&served.client, statement, Kanji).unwrap().0, field);
        }
    }
}
