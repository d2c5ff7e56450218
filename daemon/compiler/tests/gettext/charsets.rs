use msgd_iconv::Converter;

use crate::{compile, entries, said};

fn encoded(text: &str, set: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    Converter::new("UTF-8", set).unwrap().convert(text.as_bytes(), &mut bytes).unwrap();
    bytes
}

fn source(declared: &str, text: &str) -> String {
    let header = format!(
        "\"Last-Translator: {text}\\n\"\n\"Content-Type: text/plain; charset={declared}\\n\""
    );
    format!("# {text}\nmsgid \"\"\nmsgstr \"\"\n{header}\n\nmsgid \"a\"\nmsgstr \"{text}\"\n")
}

#[test]
fn the_header_names_the_set() {
    for (declared, set, text) in [
        ("ISO_8859-15", "ISO-8859-15", "5 €"),
        ("koi8-r", "KOI8-R", "да"),
        ("EUC-KR", "EUC-KR", "한글"),
        ("utf8", "UTF-8", "ä"),
        ("CHARSET", "UTF-8", "ä"),
        // Each of these has a second byte 5C, the last before the closing quote.
        ("sjis", "SHIFT_JIS", "表示と機能"),
        ("cp932", "CP932", "あ表\\t能"),
        ("Big5", "BIG5", "許可成功"),
    ] {
        let compiled = compile(encoded(&source(declared, text), set));
        assert_eq!(
            (entries(&compiled), &*said(&compiled)),
            (vec![format!("a={}", text.replace("\\t", "\t"))], "")
        );
    }
}

#[test]
fn a_doubled_5c_is_read_once() {
    for (set, text) in [("CP932", "これを表示と機能"), ("BIG5", "許可成功")] {
        let double = |c: char| match encoded(&c.to_string(), set)[..] {
            [lead, b'\\'] => vec![lead, b'\\', b'\\'],
            ref other => other.to_vec(),
        };
        let compiled = compile(source(set, text).chars().flat_map(double).collect::<Vec<_>>());
        assert_eq!(entries(&compiled), [format!("a={text}")]);
        assert!(said(&compiled).contains("5C is doubled"));
    }
}

#[test]
fn a_header_that_is_wrong_gets_a_warning_if_the_text_is_plain_and_else_an_error() {
    for (declared, set, word) in
        [("ASCII", "UTF-8", "the file is UTF-8"), ("CHARSET", "ISO-8859-1", "assumed to be")]
    {
        let compiled = compile(encoded(&source(declared, "für"), set));
        assert!(
            entries(&compiled) == ["a=für"] && said(&compiled).contains(word),
            "{}",
            said(&compiled)
        );
    }
    for (declared, word) in [
        ("UTF-8", "shop.po:8: the entry has bytes that are not UTF-8"),
        ("KLINGON", "is not known"),
    ] {
        let compiled = compile(encoded(&source(declared, "für"), "ISO-8859-1"));
        assert!(compiled.has_errors() && said(&compiled).contains(word), "{}", said(&compiled));
    }
    let stray = [b"# J\xFCrgen\n", source("UTF-8", "für").as_bytes()].concat();
    assert_eq!(entries(&compile(stray)), ["a=für"]);
}

#[test]
fn a_backslash_is_one_in_a_set_that_shows_it_as_a_currency_sign() {
    let source = b"msgid \"\" msgstr \"Content-Type: text/plain; charset=JOHAB\\n\"\nmsgid \"a\" msgstr \"\x88\x61\\t\"";
    assert_eq!(entries(&compile(source)), ["a=가\t"]);
}
