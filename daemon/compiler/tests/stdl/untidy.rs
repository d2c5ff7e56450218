use msgd_iconv::Converter;

use super::*;

fn encoded(text: &str, encoding: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    Converter::new("UTF-8", encoding).unwrap().convert(text.as_bytes(), &mut bytes).unwrap();
    bytes
}

#[test]
fn a_file_compiles_the_same_however_it_was_saved() {
    let tidy = with_text("\"café\"\n& \"%1\"");
    let marked = format!("\u{FEFF}{tidy}");
    let mut variants = vec![encoded(&tidy, "UTF-16LE"), encoded(&tidy, "UTF-16BE")];
    variants.extend(["UTF-8", "UTF-16LE", "UTF-16BE"].map(|name| encoded(&marked, name)));
    let changes = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \t \n"),
        (" ", "\t"),
        ("\n", "\n\x0C"),
        ("é", "e\u{301}"),
    ];
    variants.extend(changes.map(|(old, new)| tidy.replace(old, new).into_bytes()));
    variants.extend(["", "\n\x1A", "\0\0\0\0"].map(|end| [tidy.trim_end(), end].concat().into()));
    variants.push(encoded(&format!("! codeset=DEC-MCS\n{tidy}"), "DEC-MCS"));
    let expected = clean(&tidy).units[0].block.clone();
    for bytes in &variants {
        assert_eq!(clean(bytes).units[0].block, expected, "{}", bytes.escape_ascii());
    }
    for path in ["YARD.STDL", "my files/Yard.msg", "yard", "YARD.STDL;3"] {
        assert_eq!(compile_at(path, &tidy, true).units[0].block, expected);
    }
}

#[test]
fn a_groups_language_tells_the_encoding_of_a_file_that_is_not_utf8() {
    let english = with_text("\"open\"");
    let cases = [
        ("JAPANESE", "門が開いています", "EUC-JP"),
        ("ja_JP", "表示ソフト", "CP932"),
        ("de_DE", "geöffnet", "ISO-8859-1"),
    ];
    for (language, text, encoding) in cases {
        let source = english.clone() + &english.replace("en_US", language).replace("open", text);
        let compiled = compiled(encoded(&source, encoding));
        assert_only(&compiled, 5, &format!("assumed to be {encoding}"));
        assert_eq!(compiled.units, clean(source).units);
    }
}

#[test]
fn what_a_word_processor_or_a_merge_left_is_named() {
    let tidy = with_text("\"open\"");
    let cases = [
        ("\"open\"", "“open”", "a smart quote"),
        ("open\"", "open”", "a smart quote"),
        ("gate ", "gate\u{A0}", "a non-breaking space"),
        ("IS 1", "IS\u{A0}1", "a non-breaking space"),
        ("NO-OUTPUT", "NO–OUTPUT", "a typographic dash"),
        ("gate", "<<<<<<< ours\n=======\n>>>>>>> theirs\ngate", "merge-conflict markers"),
    ];
    for (old, new, words) in cases {
        assert_error(tidy.replace(old, new), 2, words);
    }
    assert_error(tidy.replacen("MESSAGE ", "MESSAGE\u{A0}", 1), 1, "a non-breaking space");
}
