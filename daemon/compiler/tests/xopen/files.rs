//! Files as people save them.

use msgd_compiler::{Level, Options};

use crate::{assert_reports, compile_as, compiled, texts, texts_of, unit};

const CLEAN: &str = "$ Stock\n$quote \"\n$set 2\n1 \"café \"\n\n2 one\\\ntwo\n";

#[test]
fn an_untidy_file_gives_the_same_catalog_as_the_clean_one() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 13] = [
        format!("\u{FEFF}{CLEAN}").into(),
        utf16(&format!("\u{FEFF}{CLEAN}"), u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace("\"\n", "\" \t\n").replace("2\n", "2 \n").replace("\n\n", "\n \n").into(),
        CLEAN.replace("$set ", "$set\t").replace("\n1 ", "\n1\t").into(),
        CLEAN.replace("\n\n", "\n\x0C\n\x0C").replace("$set", "\x0C$set").into(),
        format!("{CLEAN}\x1A").into(),
        format!("{CLEAN}\0\0\0").into(),
        CLEAN.replace('é', "e\u{301}").into(),
    ];
    for variant in variants {
        assert_eq!(unit(compiled(&variant)).block, unit(compiled(CLEAN)).block, "{variant:?}");
    }
}

#[test]
fn the_second_byte_of_a_shift_jis_character_is_no_backslash() {
    assert_eq!(texts(b"$ codeset=sjis\n1 \x95\\n\\n\x95\\\n2 b\n"), ["1.1=表n\n表", "1.2=b"]);
}

#[test]
fn the_directory_gives_the_encoding_or_a_guess_at_it() {
    let read = |path| compile_as(path, b"1 \xC4\xC1\n", &Options::default());
    assert!(read("ru_RU.KOI8-R/x.msg").diagnostics.is_empty());
    assert_eq!(texts_of(read("ru_RU.KOI8-R/x.msg")), ["1.1=да"]);
    assert_reports(&read("ru/x.msg"), Level::Warning, 1, "KOI8-R");
}
