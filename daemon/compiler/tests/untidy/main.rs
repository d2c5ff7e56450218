//! Files as people and other systems save them, in all four formats.

mod forms;
mod fuzzed;
mod refusals;

use msgd_compiler::{Compiled, Input, Level, Options, Origin, compile};
use msgd_format::catalog::{Block, Format};
use msgd_iconv::Converter;

/// A clean source. Each has a comment, a continued statement, an argument and an accent.
struct Sample {
    format: Format,
    source: &'static str,
    /// What begins a comment.
    comment: &'static str,
    /// The character set of the format's own system.
    native: &'static str,
    /// The blank after this is syntax, where a tab does as well.
    before_blank: &'static str,
}

const SAMPLES: [Sample; 4] = [
    Sample {
        format: Format::OpenVms,
        source: "! The canteen\n.FACILITY CANTEEN,12\n.SEVERITY ERROR\n\
            SHUT \"the café is shut\"\nQUEUE -\n<!UL ahead of you> /FAO_COUNT=1\nLAST <last orders>\n",
        comment: "!",
        native: "DEC-MCS",
        before_blank: ".SEVERITY",
    },
    Sample {
        format: Format::Mpe,
        source: "$ The canteen\n$SET 12\n1 the café is shut\n2 ! ahead &\nof you\n3 last orders\n",
        comment: "$",
        native: "HP-ROMAN8",
        before_blank: "$SET",
    },
    Sample {
        format: Format::Stdl,
        source: "! The canteen\nMESSAGE GROUP canteen\nLANGUAGE IS \"en_US\";\n\
            shut VALUE IS 1 CLASS IS NO-OUTPUT-ERROR TEXT IS \"the café is shut\";\n\
            queued VALUE IS 2 CLASS IS NO-OUTPUT-ERROR TEXT IS \"%1 ahead \" &\n\"of you\";\n\
            END MESSAGE GROUP;\n",
        comment: "!",
        native: "ISO-8859-1",
        before_blank: "shut VALUE",
    },
    Sample {
        format: Format::XOpen,
        source: "$ The canteen\n$quote \"\n$set 12\n1 \"the café is shut\"\n\
            2 \"%d ahead \\\nof you\"\n3 last orders\n",
        comment: "$",
        native: "ISO-8859-1",
        before_blank: "$set",
    },
];

fn encoded(text: &str, encoding: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    Converter::new("UTF-8", encoding).unwrap().convert(text.as_bytes(), &mut bytes).unwrap();
    bytes
}

/// The name says nothing of the format, so each form must also be told by its content.
fn compiled(bytes: impl AsRef<[u8]>) -> Compiled {
    let origin = Origin::of_file("canteen.msg".as_ref()).unwrap();
    compile(&[Input { name: "canteen.msg", bytes: bytes.as_ref() }], &origin, &Options::default())
}

fn blocks(compiled: &Compiled) -> Vec<&Block> {
    compiled.units.iter().map(|unit| &unit.block).collect()
}

fn says(compiled: &Compiled, level: Level, words: &str) -> bool {
    compiled.diagnostics.iter().any(|it| it.level == level && it.cause.contains(words))
}

/// Tries every row on every format, and then shows all that failed.
fn assert_none(failures: impl Iterator<Item = (&'static str, Format, Compiled)>) {
    let describe = |(row, format, compiled): (_, Format, Compiled)| {
        let said: Vec<_> = compiled.diagnostics.iter().map(ToString::to_string).collect();
        format!("{row}, {}: {said:?}", format.name())
    };
    let failures: Vec<_> = failures.map(describe).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
