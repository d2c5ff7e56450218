//! Every message that is written can be found, and no other.

use std::collections::{BTreeMap, BTreeSet};

use msgd_format::catalog::{Catalog, CatalogWriter, Definition, Format, Identity};
use msgd_format::template::Template;
use msgd_format::{Id, Language, Uuid};
use proptest::prelude::*;

const SYMBOL: &str = "(AB_|ABCDEFGHI_|X)?(MIDDLE){0,3}[A-C_]{1,3}(ENDING00)?";

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(64)
    })]

    #[test]
    fn messages_are_found_by_number_and_by_symbol_of_any_length(
        ids in prop::collection::vec((1..4_u32, prop_oneof![0..200_u32, any::<u32>()]), 0..200),
        symbols in prop::collection::vec(prop::string::string_regex(SYMBOL).unwrap(), 200),
        format in prop::sample::select(&[Format::Mpe, Format::XOpen][..]),
    ) {
        let symbols: BTreeSet<String> = symbols.into_iter().collect();
        let ids: BTreeSet<Id> = ids.into_iter().map(|(set, number)| Id::in_set(set, number)).collect();
        let messages: BTreeMap<&String, Id> = symbols.iter().step_by(2).zip(ids.iter().rev().copied()).collect();
        let identity = Identity { name: "t".parse()?, language: Language::BASE, format, uuid: Uuid::default() };
        let mut writer = CatalogWriter::new(identity);
        for (&symbol, &id) in &messages {
            writer.add(Definition { symbol, ..Definition::new(id, Template::literal(symbol)) })?;
        }
        let block = writer.finish();
        let catalog = Catalog::verified(block.as_bytes())?;

        for symbol in &symbols {
            let expected = messages.get(symbol).copied();
            let id_of = |name: &str| catalog.get_symbol(name.as_bytes()).map(|entry| entry.id());
            prop_assert_eq!(id_of(symbol), expected);
            let is_case_blind = format != Format::XOpen || *symbol == symbol.to_lowercase();
            prop_assert_eq!(id_of(&symbol.to_lowercase()), expected.filter(|_| is_case_blind));
        }
        for &id in &ids {
            let expected = messages.iter().find(|(_, it)| **it == id).map(|(text, _)| text.as_str());
            prop_assert_eq!(catalog.get(id).map(|entry| entry.text()), expected);
        }
    }
}
