//! What the fuzz targets found, each cut down to its cause.

use msgd_compiler::xopen::gencat;
use msgd_format::checksum;

use super::*;

#[test]
fn a_diagnostic_shows_no_control_code_of_its_source_to_the_terminal() {
    let shown = compiled(".FACILITY \u{9B}2J \x1B[2J\n").diagnostics[0].render(false);
    assert!(shown.contains("2J") && !shown.contains(['\u{9B}', '\x1B']), "{shown:?}");
}

#[test]
fn a_directive_that_is_repeated_no_times_gives_a_sound_catalog() {
    let compiled = compiled(".FACILITY F,1\nM <a!0(3UL)!0(AS)b> /ERROR\n");
    let block = Block::verified(compiled.units[0].block.as_bytes()).unwrap();
    assert_eq!(block.catalog().entries().next().unwrap().signature().to_string(), "no arguments");
}

#[test]
fn a_cat_file_with_a_number_that_catgets_cannot_ask_for_is_damaged() {
    let origin = Origin::of_file("x.cat".as_ref()).unwrap();
    for (row, is_sound) in [([2, 1, 0], true), ([u32::MAX, 1, 0], false), ([2, 1 << 31, 0], false)]
    {
        let words = [[0x9604_08DE, 1, 1], row, row].concat();
        let bytes: Vec<u8> = words.into_iter().flat_map(u32::to_le_bytes).chain(*b"x\0").collect();
        let input = Input { name: "x.cat", bytes: &bytes };
        assert_eq!(gencat::expand(input, &origin, &Options::default()).is_ok(), is_sound);
    }
}

#[test]
fn a_compiled_catalog_that_ends_within_its_own_header_is_cut_short() {
    let mut bytes = compiled("1 text\n").units[0].block.as_bytes().to_vec();
    bytes[16..20].copy_from_slice(&64_u32.to_le_bytes());
    let sum = checksum(&bytes[16..64]);
    bytes[8..16].copy_from_slice(&sum.to_le_bytes());
    assert!(says(&compiled(bytes), Level::Error, "cut short"));
}

#[test]
fn a_run_of_carriage_returns_in_one_text_does_not_outvote_the_line_feeds() {
    let compiled = compiled("$SET 1\n1 A\r\r\r\rB\n");
    assert_eq!(compiled.units[0].messages().next().unwrap().0.text(), "A\r\r\r\rB");
}
