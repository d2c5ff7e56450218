use msgd_compiler::xopen::gencat;
use msgd_compiler::{Input, Options, Origin, expand};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{compiled, unit};

const TEXT: &str = r#"([a-c %$'"é語\x{301}\x{316}\t]|\\[nrfb\\"]|%[sd]|%2\$s|\\\n|\\33|\\314\\201|\\302\\205){0,8}"#;

/// Lines in any order. Most sequences are sound, and the rest must be refused with no panic.
fn sources() -> impl Strategy<Value = String> {
    let line = prop_oneof![
        8 => ("[1-9][0-9]{0,2}|[A-Z][a-z]{2}", TEXT).prop_map(|(id, text)| format!("{id} x{text}")),
        2 => r"\$set ([1-9]|70000|[A-Z]{3})",
        1 => r#"\$delset [1-9]|[1-9]|[1-9] |\$quote ['"]?|\$ note"#,
    ];
    prop::collection::vec(line, 1..20)
        .prop_map(|lines| format!("$ format=xopen\n{}", lines.join("\n")))
}

fn generate(source: &[u8]) -> Option<Vec<u8>> {
    let origin = Origin::of("x.msg".as_ref()).unwrap();
    gencat::generate(&[(Input { name: "x.msg", bytes: source }, origin)], None).catalog
}

fn expand_cat(bytes: &[u8]) -> Option<String> {
    let origin = Origin::of("x.cat".as_ref()).unwrap();
    Some(gencat::expand(Input { name: "x.cat", bytes }, &origin, &Options::default()).ok()?.0)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn expanding_and_compiling_again_gives_the_same_catalog(source in sources()) {
        let first = compiled(&source);
        prop_assume!(!first.has_errors());
        let block = unit(first).block;
        let expanded = expand(block.catalog()).unwrap();
        prop_assert_eq!(unit(compiled(&expanded)).block, block, "{}", expanded);
    }

    #[test]
    fn expanding_a_cat_file_and_generating_again_gives_the_same_bytes(source in sources()) {
        let first = generate(source.as_bytes());
        prop_assume!(first.is_some());
        let expanded = expand_cat(first.as_ref().unwrap()).unwrap();
        prop_assert_eq!(generate(expanded.as_bytes()), first);
    }

    #[test]
    fn any_lines_give_a_catalog_or_an_error(
        source in r#"(\$(set|delset|quote|) ?|[0-2a"é“ \\\n\n\t\x0B\x0C\x{A0}%]){0,30}"#,
    ) {
        let compiled = compiled(format!("$ format=xopen\n{source}"));
        compiled.diagnostics.iter().for_each(|diagnostic| _ = diagnostic.render(false));
        prop_assert_eq!(compiled.units.is_empty(), compiled.has_errors());
    }
}

#[test]
fn a_cat_file_that_is_cut_short_is_refused_and_a_damaged_one_does_no_harm() {
    let whole = generate(b"1 one\n2 two\n$set 3\n4 four\n").unwrap();
    for at in 0..whole.len() {
        assert_eq!(expand_cat(&whole[..at]), None, "{at}");
        let mut damaged = whole.clone();
        damaged[at] ^= 0xFF;
        assert!(expand_cat(&damaged).is_none_or(|source| source.len() < 300), "{at}");
    }
}
