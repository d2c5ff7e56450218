//! Compiles the Kanji tables, so that opening a client has nothing to build.

use std::error::Error;
use std::path::Path;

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
    write("kanji-by-character", by_character)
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
