//! `%FACILITY-L-IDENT, text`

use msgd_client::{Fields, Supplement, args};
use msgd_tests::Site;

use crate::facility;

fn site() -> Site {
    let site = Site::new();
    site.save("catalogs/dock.msg", facility("DOCK", 5, "FULL <égide !AS is full>\nSHUT <shut>"));
    site
}

#[test]
fn all_sixteen_combinations_of_fields() {
    let site = site();
    let _daemon = site.start();
    let client = site.client();
    let prefixes = ["%FULL", "%E", "%E-FULL", "%DOCK", "%DOCK-FULL", "%DOCK-E", "%DOCK-E-FULL"];
    let mut expected = vec![String::new(), "Égide 7 is full".to_owned()];
    expected
        .extend(prefixes.iter().flat_map(|it| [it.to_string(), format!("{it}, égide 7 is full")]));
    let line = |bits| client.line("DOCK_FULL", args!["7"]).fields(Fields::from_bits(bits));
    assert_eq!((0..16).map(|bits| line(bits).to_string()).collect::<Vec<_>>(), expected);
    assert_eq!(line(1).raw().to_string(), "égide !AS is full");
}

#[test]
fn the_code_that_was_passed_gives_the_letter_and_a_shared_message_its_facility() {
    let site = site();
    let _daemon = site.start();
    let client = site.client();
    for (code, line) in [
        (0x0805_8014, "%DOCK-F-SHUT, shut"),
        (0x1805_8011, "%DOCK-S-SHUT, shut"),
        (0x0805_8017, "%DOCK-?-SHUT, shut"),
        (0x0805_109A, "%DOCK-E-OPENIN, error opening a.dat as input"),
        (0x0806_002C, "%NONAME-F-ABORT, abort"),
        (0x0805_801A, "%DOCK-E-NOMSG, Message number 0805801A"),
        (0, "%NONAME-W-NOMSG, Message number 00000000"),
    ] {
        assert_eq!(client.format(code, args!["a.dat"]), line);
    }
}

#[test]
fn a_chain_marks_its_later_lines_with_a_hyphen() {
    let site = site();
    let _daemon = site.start();
    let client = site.client();
    let chain =
        |fields| client.chain().fields(fields).then("DOCK_SHUT", args![]).then(0x2C, args![]);
    assert_eq!(chain(Fields::ALL).to_string(), "%DOCK-E-SHUT, shut\n-SYSTEM-F-ABORT, abort");
    assert_eq!(chain(Fields::TEXT).to_string(), "Shut\nAbort");
    assert_eq!(chain(Fields::NONE).to_string(), "");
}

#[test]
fn a_short_buffer_is_cut_between_characters() {
    let site = site();
    let _daemon = site.start();
    let client = site.client();
    let whole = "%DOCK-E-FULL, égide 在庫 is full";
    for size in 0..whole.len() + 2 {
        let mut bytes = vec![0; size];
        let buffer = client.line("DOCK_FULL", args!["在庫"]).to_buffer(&mut bytes);
        assert_eq!(buffer.as_bytes(), &whole.as_bytes()[..whole.floor_char_boundary(size)]);
        assert_eq!((buffer.needed(), buffer.is_cut()), (whole.len(), size < whole.len()));
    }
}

#[test]
fn the_process_catalog_comes_first_message_by_message() {
    let site = site();
    site.save("catalogs/mine.msg", facility("MINE", 5, "OWN <my own>"));
    let _daemon = site.start();
    let mut client = site.client();
    assert_eq!(client.get(0x0805_800A).unwrap().ident(), "FULL");
    client.set_supplement(Some(Supplement::open("mine").unwrap()));
    assert_eq!(client.format(0x0805_800A, args![]), "%MINE-E-OWN, my own");
    assert_eq!(client.format(0x0805_8012, args![]), "%DOCK-E-SHUT, shut");
    client.set_supplement(None);
    assert_eq!(client.get(0x0805_800A).unwrap().ident(), "FULL");
}

#[test]
fn the_capital_falls_only_on_the_catalogs_own_text() {
    let cases = [
        ("!AS is over", args!["ada@example.com", ""], "ada@example.com is over"),
        ("!AS is over", args!["élan", ""], "élan is over"),
        ("!AS is over", args!['x', ""], "x is over"),
        ("!AS!AS is over", args!["", "ada"], "ada is over"),
        ("!AS!ASover", args!["", ""], "Over"),
        ("!UL over", args![3, ""], "3 over"),
        ("!5ASover", args!["ada", ""], "ada  over"),
        ("!2ASover", args!["", ""], "  over"),
        ("!0ASover", args!["ada", ""], "Over"),
        ("!#AS is over", args![4, "ada"], "ada  is over"),
        ("!6<!AS!> is over", args!["ada", ""], "ada    is over"),
        ("!6<for !AS!>", args!["ada", ""], "For ad"),
        ("!+!AS is over", args!["x", "ada"], "ada is over"),
        ("!0UL!1%Cone!%E!AS!%F", args![1, "ada"], "One"),
        ("!0UL!1%Cone!%E!AS!%F", args![2, "ada"], "ada"),
    ];
    let site = Site::new();
    let messages = cases.iter().enumerate().map(|(n, (text, ..))| format!("M{n} \"{text}\"\n"));
    site.save("catalogs/dock.msg", facility("DOCK", 5, &messages.collect::<String>()));
    let _daemon = site.start();
    let client = site.client();
    for (n, (text, arguments, expected)) in cases.iter().enumerate() {
        let symbol = format!("DOCK_M{n}");
        let line = client.line(&symbol, arguments).fields(Fields::TEXT);
        assert_eq!(line.to_string(), *expected, "{text}");
    }
    let chain = client.chain().fields(Fields::TEXT).then(0x2C, args![]);
    assert_eq!(chain.then("SHR$_CREATED", args!["a.dat"]).to_string(), "Abort\na.dat created");
    let shown = site.msgctl(["get", "--fields", "text", "SHR$_CREATED", "a.dat"]);
    assert_eq!(shown.success(), "a.dat created\n");
}
