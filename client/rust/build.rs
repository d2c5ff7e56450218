//! Compiles the built-in system messages and the Kanji tables, so that opening a client has nothing to build.

use std::error::Error;
use std::path::Path;

use msgd_format::catalog::{CatalogWriter, Definition, Details, Format, Identity};
use msgd_format::template::{TemplateBuilder, fao};
use msgd_format::{Code, Group, Language, Uuid};

const FACILITIES: [(u32, &str); 11] = [
    (0, "SYSTEM"),
    (1, "RMS"),
    (3, "CLI"),
    (4, "JBC"),
    (21, "LIB"),
    (77, "IMGACT"),
    (103, "COPY"),
    (119, "SET"),
    (145, "CREATE"),
    (149, "TYPE"),
    (151, "MESSAGE"),
];

const MESSAGES: [(&str, u32, &str); 21] = [
    ("SS$_NORMAL", 0x1, "normal successful completion"),
    ("SS$_ACCVIO", 0xC, "access violation, reason mask=!XB, virtual address=!XH, PC=!XH, PS=!XL"),
    ("SS$_BADPARAM", 0x14, "bad parameter value"),
    ("SS$_ABORT", 0x2C, "abort"),
    ("SS$_INSFARG", 0x114, "insufficient call arguments"),
    ("SS$_BUFFEROVF", 0x601, "output buffer overflow"),
    ("SS$_MSGNOTFND", 0x621, "message not in system message file"),
    ("SHR$_CLOSEIN", 0x1050, "error closing !AS as input"),
    ("SHR$_CLOSEOUT", 0x1058, "error closing !AS as output"),
    ("SHR$_CREATED", 0x1070, "!AS created"),
    ("SHR$_OPENIN", 0x1098, "error opening !AS as input"),
    ("SHR$_OPENOUT", 0x10A0, "error opening !AS as output"),
    ("SHR$_READERR", 0x10B0, "error reading !AS"),
    ("SHR$_WRITEERR", 0x10D0, "error writing !AS"),
    ("SHR$_SYNTAX", 0x10F8, "error parsing '!AS'"),
    ("SHR$_BADKEY", 0x1108, "'!AS' is an invalid keyword"),
    ("SHR$_BADVALUE", 0x1110, "'!AS' is an invalid keyword value"),
    ("SHR$_NOWILD", 0x1128, "no wildcard permitted"),
    ("SHR$_TEXT", 0x1130, "!AS"),
    ("SHR$_SEARCHFAIL", 0x1238, "error searching for !AS"),
    ("RMS$_FNF", 0x18292, "file not found"),
];

const KANJI: &str = "src/acmsxp/kanji.txt";

fn main() -> Result<(), Box<dyn Error>> {
    let write = |name, bytes| {
        std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join(name), bytes)
            .map_err(Box::<dyn Error>::from)
    };
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed={KANJI}");
    let [by_code, by_character] = kanji_tables()?;
    write("kanji-by-code", by_code)?;
    write("kanji-by-character", by_character)?;
    write("system.msgc", system_messages()?)
}

/// The layouts are described in `src/acmsxp/kanji.rs`.
fn kanji_tables() -> Result<[Vec<u8>; 2], Box<dyn Error>> {
    let (mut by_code, mut by_character) = (Vec::new(), Vec::new());
    for line in std::fs::read_to_string(KANJI)?.lines().filter(|line| !line.starts_with('#')) {
        let (lead, characters) = line.split_once(' ').ok_or(line)?;
        let [set, row] = u16::from_str_radix(lead, 16)?.to_be_bytes();
        let rows_before = usize::from(row - 0xA1) + if set == 0 { 0 } else { 94 };
        by_code.resize(94 * rows_before, [0; 2]);
        for (character, cell) in characters.chars().zip(0xA1..=0xFE) {
            let unit = if character == '?' { 0 } else { u16::try_from(character)? }.to_be_bytes();
            by_code.push(unit);
            by_character.extend((set == 0 && character != '?').then_some([unit, [row, cell]]));
        }
    }
    by_character.sort_unstable();
    Ok([by_code.concat(), by_character.concat().concat()])
}

fn system_messages() -> Result<Vec<u8>, Box<dyn Error>> {
    let mut writer = CatalogWriter::new(Identity {
        name: "system".parse()?,
        language: Language::BASE,
        format: Format::OpenVms,
        uuid: Uuid::default(),
    });
    for (number, name) in FACILITIES {
        writer.declare(Group::facility(number, false), name);
    }
    let mut builder = TemplateBuilder::default();
    for (symbol, code, text) in MESSAGES {
        let code = Code(code);
        fao::parse(text, &mut builder, |fault| panic!("{symbol}: {}", fault.cause));
        let template = builder.template(text);
        let fao_count = template.signature().kinds().len() as u8;
        writer.add(Definition {
            id: code.id(),
            symbol,
            facility: FACILITIES.iter().find(|row| row.0 == code.facility()).ok_or(symbol)?.1,
            ident: symbol.split_once("$_").ok_or(symbol)?.1,
            details: Details { severity: code.severity(), fao_count, ..Details::default() },
            template,
        })?;
    }
    Ok(writer.finish().as_bytes().to_vec())
}
