//! Each form gives the clean file's catalog, or a message that names the cause.

use msgd_compiler::looks_like_catalog;

use super::*;

type Form = (&'static str, fn(&Sample) -> Vec<u8>);

fn replaced(sample: &Sample, old: &str, new: &str) -> Vec<u8> {
    sample.source.replace(old, new).into()
}

fn marked(sample: &Sample, encoding: &str) -> Vec<u8> {
    encoded(&format!("\u{FEFF}{}", sample.source), encoding)
}

fn declared(sample: &Sample, encoding: &str) -> String {
    format!("{} codeset={encoding}\n{}", sample.comment, sample.source)
}

fn filled(mut bytes: Vec<u8>, filler: u8) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(512), filler);
    bytes
}

/// As OpenVMS keeps a text file, and a binary transfer copies it.
fn records(sample: &Sample, control: &[u8]) -> Vec<u8> {
    let record = |line: &str| {
        let length = control.len() + line.len();
        [&(length as u16).to_le_bytes(), control, line.as_bytes(), &[0][..length % 2]].concat()
    };
    sample.source.lines().flat_map(record).collect()
}

const FORMS: &[Form] = &[
    ("UTF-8 with a mark", |it| marked(it, "UTF-8")),
    ("UTF-8 with two marks", |it| [b"\xEF\xBB\xBF", &*marked(it, "UTF-8")].concat()),
    ("UTF-16LE with a mark", |it| marked(it, "UTF-16LE")),
    ("UTF-16BE with a mark", |it| marked(it, "UTF-16BE")),
    ("UTF-16LE", |it| encoded(it.source, "UTF-16LE")),
    ("UTF-16BE", |it| encoded(it.source, "UTF-16BE")),
    ("UTF-16 with CR LF", |it| encoded(&it.source.replace('\n', "\r\n"), "UTF-16")),
    ("UTF-16 with NUL padding", |it| filled(encoded(it.source, "UTF-16LE"), 0)),
    ("UTF-16 with Ctrl-Z padding", |it| filled(marked(it, "UTF-16LE"), 0x1A)),
    ("UTF-16 with its old codeset", |it| encoded(&declared(it, it.native), "UTF-16")),
    ("declared Windows-1252", |it| encoded(&declared(it, "windows-1252"), "CP1252")),
    ("declared native set", |it| encoded(&declared(it, it.native), it.native)),
    ("declared DOS code page", |it| encoded(&declared(it, "CP850"), "CP850")),
    ("declared Macintosh set", |it| encoded(&declared(it, "MACINTOSH"), "MACINTOSH")),
    ("a stray byte in a comment", |it| {
        [it.comment.as_bytes(), b" \xA9 1994\n", it.source.as_bytes()].concat()
    }),
    ("decomposed accents", |it| replaced(it, "é", "e\u{301}")),
    ("CR LF", |it| replaced(it, "\n", "\r\n")),
    ("CR", |it| replaced(it, "\n", "\r")),
    ("CR CR LF", |it| replaced(it, "\n", "\r\r\n")),
    ("LF CR", |it| replaced(it, "\n", "\n\r")),
    ("NEL", |it| replaced(it, "\n", "\u{85}")),
    ("some CR LF", |it| it.source.replacen('\n', "\r\n", 3).into()),
    ("no final newline", |it| it.source.trim_end().into()),
    ("CR LF cut before its last LF", |it| {
        it.source.replace('\n', "\r\n").trim_end_matches('\n').into()
    }),
    ("tabs", |it| {
        replaced(it, &format!("{} ", it.before_blank), &format!("{}\t", it.before_blank))
    }),
    ("a form feed on its own line", |it| replaced(it, "The canteen\n", "The canteen\n\x0C\n")),
    ("a form feed before a line", |it| {
        replaced(it, it.before_blank, &format!("\x0C{}", it.before_blank))
    }),
    ("a first form feed", |it| format!("\x0C{}", it.source).into()),
    ("a final form feed", |it| format!("{}\x0C", it.source).into()),
    ("a final Ctrl-Z", |it| format!("{}\x1A", it.source).into()),
    ("a Ctrl-Z that ends the last line", |it| format!("{}\x1A", it.source.trim_end()).into()),
    ("a Ctrl-Z on its own line", |it| format!("{}\x1A\r\n", it.source).into()),
    ("a Ctrl-Z and then blanks", |it| filled(format!("{}\x1A", it.source).into(), b' ')),
    ("Ctrl-Z padding", |it| filled(replaced(it, "\n", "\r\n"), 0x1A)),
    ("NUL padding", |it| filled(it.source.into(), 0)),
    ("RMS records", |it| records(it, b"")),
    ("RMS records in whole blocks", |it| filled([records(it, b""), vec![0xFF; 2]].concat(), 0)),
    ("RMS records that DCL wrote", |it| records(it, b"\x01\x8D")),
];

#[test]
fn a_file_gives_the_same_catalog_however_it_was_saved() {
    assert_none(SAMPLES.iter().flat_map(|sample| {
        let clean = compiled(sample.source);
        assert_eq!(clean.diagnostics, []);
        let catalog = clean.units[0].block.catalog();
        assert_eq!(catalog.format(), Some(sample.format));
        assert_eq!(catalog.entries().next().unwrap().text(), "the café is shut");
        FORMS.iter().filter_map(move |(name, form)| {
            let saved = compiled(form(sample));
            let is_same = blocks(&saved) == blocks(&clean) && saved.diagnostics.is_empty();
            (!is_same).then_some((*name, sample.format, saved))
        })
    }));
}

#[test]
fn a_file_with_no_extension_is_known_for_a_catalog_however_it_was_saved() {
    assert_none(SAMPLES.iter().flat_map(|sample| {
        let unknown = FORMS.iter().filter(|(_, form)| !looks_like_catalog(&form(sample)));
        unknown.map(|(name, form)| (*name, sample.format, compiled(form(sample))))
    }));
}

#[test]
fn an_undeclared_legacy_set_is_assumed_with_a_warning_that_names_it() {
    for sample in &SAMPLES {
        let quoted = sample.source.replace("is shut", "isn’t open");
        for (source, encoding) in [(sample.source, sample.native), (&quoted, "WINDOWS-1252")] {
            let saved = compiled(encoded(source, encoding));
            assert_eq!(blocks(&saved), blocks(&compiled(source)));
            assert!(says(&saved, Level::Warning, &format!("assumed to be {encoding}")));
        }
    }
}

#[test]
fn trailing_blanks_are_dropped_or_else_named_where_they_are_text() {
    let pads: [fn(&str) -> String; 2] =
        [|line| format!("{line} \t\n"), |line| format!("{line:80}\n")];
    for (sample, pad) in SAMPLES.iter().flat_map(|sample| pads.map(|pad| (sample, pad))) {
        if sample.format == Format::XOpen {
            let padded = |source: &str| compiled(source.lines().map(pad).collect::<String>());
            let saved = padded("$set 1\n1 open\n2 shut\n");
            assert!(says(&saved, Level::Warning, "every line ends in blanks"), "{saved:?}");
            assert!(says(
                &padded("1 open \\\nor shut\n"),
                Level::Warning,
                "blanks follow this backslash"
            ));
            assert_eq!(compiled("$set 1\n1 Name: \n2 Town: \n").diagnostics, []);
        } else {
            let saved = compiled(sample.source.lines().map(pad).collect::<String>());
            assert_eq!(saved.diagnostics, []);
            assert_eq!(blocks(&saved), blocks(&compiled(sample.source)));
        }
    }
}

/// In a comment, it would hide the statement after it, and so move every later code.
#[test]
fn a_lone_carriage_return_among_line_feeds_is_named() {
    for sample in &SAMPLES {
        let saved = compiled(format!("{0}{1} one\r{1} two\n", sample.source, sample.comment));
        assert!(says(&saved, Level::Warning, "carriage return"), "{:?}", sample.format);
        assert_eq!(saved.diagnostics[0].line, Some(sample.source.lines().count() as u32 + 1));
    }
}

#[test]
fn a_stray_byte_in_a_comment_leaves_the_other_settings_as_they_are() {
    let bytes = [b"# \xA9 1994\n", "catalogs = [\"café\"]\n".as_bytes()].concat();
    let text = msgd_compiler::decode_settings(Input { name: "msgd.toml", bytes: &bytes }).unwrap();
    assert_eq!(text.as_str(), "# © 1994\ncatalogs = [\"café\"]\n");
}
