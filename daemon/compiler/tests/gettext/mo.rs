use proptest::prelude::*;

use crate::{HEADER, compile_as, entries, msgfmt, said};

fn sample(flags: &[&str]) -> Vec<u8> {
    let entries = "msgid \"a\" msgid_plural \"b\" msgstr[0] \"ä\" msgstr[1] \"ö\"\n\
                   #, c-format\nmsgid \"%<PRIu64> of %d\" msgstr \"%<PRIu64> von %Id\"\n\
                   #, c-format\nmsgid \"%<PRId64> %s\" msgid_plural \"%<PRId64> %s!\"\n\
                   msgstr[0] \"%<PRId64>: %s\" msgstr[1] \"%<PRId64>, %s\"\n";
    msgfmt(&format!("{HEADER}{entries}"), flags)
}

#[test]
fn both_byte_orders_are_read_with_their_system_dependent_strings() {
    for flags in
        [&["--endianness=little"][..], &["--endianness=big"], &["--no-hash", "--alignment=8"]]
    {
        assert_eq!(
            entries(&compile_as("de/shop.mo", sample(flags))),
            ["%ld %s=%ld: %s/%ld, %s", "%lu of %d=%lu von %Id", "a=ä/ö"]
        );
    }
}

#[test]
fn a_file_that_is_cut_short_or_of_another_kind_is_an_error() {
    let whole = sample(&[]);
    for len in 0..whole.len() {
        assert!(compile_as("de/shop.mo", &whole[..len]).has_errors(), "{len} of {}", whole.len());
    }
    let later = [&whole[..6], &[2], &whole[7..]].concat();
    assert!(said(&compile_as("de/shop.mo", later)).contains("revision"));
    assert!(said(&compile_as("pump.mo", "model Pump end Pump;")).contains("not a .mo file"));
}

#[test]
fn what_no_source_could_hold_is_kept_or_left_out_so_that_the_file_expands() {
    for (byte, expected) in [(0, &["a=b/c"][..]), (4, &[])] {
        let mut bytes = msgfmt("msgid \"a\" msgstr \"b|c\"", &[]);
        let bar = bytes.iter().rposition(|&byte| byte == b'|').unwrap();
        bytes[bar] = byte;
        let compiled = compile_as("de/shop.mo", bytes);
        let source = msgd_compiler::expand(compiled.units[0].block.catalog()).unwrap();
        assert_eq!(entries(&crate::compile(source)), expected);
    }
}

#[test]
fn rows_that_share_one_long_string_cannot_exhaust_memory() {
    let (rows, text) = (50_000_u32, 28 + 8 * 50_000);
    let words = [0x9504_12DE, 0, rows, 28, 28, 0, 0]
        .into_iter()
        .chain((0..rows).flat_map(|_| [400_000, text]));
    let bytes: Vec<u8> = words.flat_map(u32::to_le_bytes).chain(vec![b'x'; 400_001]).collect();
    assert!(said(&compile_as("de/shop.mo", bytes)).contains("damaged"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_is_refused_or_gives_a_sound_catalog(changes: Vec<(prop::sample::Index, u8)>) {
        static WHOLE: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(|| sample(&[]));
        let mut bytes = WHOLE.clone();
        changes.into_iter().take(3).for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        let compiled = compile_as("de/shop.mo", bytes);
        assert_eq!(compiled.units.len(), usize::from(!compiled.has_errors()));
        for unit in compiled.units {
            msgd_format::catalog::Catalog::verified(unit.block.as_bytes()).unwrap();
        }
    }
}
