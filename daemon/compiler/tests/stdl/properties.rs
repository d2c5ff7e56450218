use msgd_compiler::expand;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

fn text() -> impl Strategy<Value = String> {
    let pieces =
        ["%", "%%", "%1", "%9", "\"\"", "\" & \"", "!", ";", "&", " ", "\t", "e", "\u{301}"];
    let piece = prop_oneof![select(pieces.to_vec()).prop_map(str::to_owned), "[^\"\\p{C}]"];
    vec(piece, 0..12).prop_map(|pieces| format!("\"{}\"", pieces.concat()))
}

fn source() -> impl Strategy<Value = String> {
    let name = prop_oneof!["[a-zA-Z][a-zA-Z_-]{0,8}", "end|uuid|language|message|value|is|group"];
    let class = select(msgd_format::Class::all().collect::<Vec<_>>());
    let value = prop_oneof![1..20, 1..=i32::MAX];
    let messages = btree_map(value, (name.clone(), class, text()), 0..8);
    let language = select(vec!["ENGLISH", "JAPANESE", "de_CH", "pl", "sr_RS@latin"]);
    let uuid = "(UUID \"[0-9a-f]{8}(-[0-9A-F]{4}){3}-[0-9a-f]{12}\";)?";
    (name, language, uuid, messages).prop_map(|(name, language, uuid, messages)| {
        let mut names = std::collections::HashSet::new();
        let unique = messages.into_iter().rev().filter(|(_, m)| names.insert(m.0.to_lowercase()));
        let body: String = unique
            .map(|(value, (name, class, text))| {
                format!("{name} VALUE {value} CLASS {class} TEXT {text};\n")
            })
            .collect();
        format!("MESSAGE GROUP {name} LANGUAGE \"{language}\"; {uuid}\n{body}END MESSAGE GROUP;")
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn expanding_and_compiling_again_gives_the_same_catalog(source in source()) {
        let first = compiled(&source);
        prop_assert_eq!(first.errors().next(), None);
        let second = compiled(expand(first.units[0].block.catalog()).unwrap());
        prop_assert_eq!(second.errors().next(), None);
        prop_assert_eq!(first.units[0].block.as_bytes(), second.units[0].block.as_bytes());
    }

    #[test]
    fn any_damage_gives_a_sound_catalog_or_an_error(
        source in source(),
        edits in vec((any::<prop::sample::Index>(), 0..12_usize, "[\";&!%\n ]|END |MESSAGE GROUP |\\PC"), 1..4),
    ) {
        let mut bytes = source.into_bytes();
        for (at, removed, added) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), added.bytes());
        }
        let compiled = compiled(bytes);
        prop_assert!(compiled.diagnostics.iter().all(|d| d.render(false).contains("yard.stdl")));
        for unit in &compiled.units {
            prop_assert!(msgd_format::catalog::Catalog::verified(unit.block.as_bytes()).is_ok());
        }
    }
}
