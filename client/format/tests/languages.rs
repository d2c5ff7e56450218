//! What holds for every name of a language. `tests/tests/trees/names.rs` has the names themselves.

use msgd_format::{Language, Languages};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const NAME: &str = "(zh|sr|SR|de|no|uz|fil|mai|qqq)([-_](Hans|hant|Latn|Cyrl))?\
    ([-_](CN|tw|HK|RS|ME|AF|419|ABC))?(-valencia|-ijekavsk)?(\\.UTF-8)?\
    (@(latin|cyrillic|euro|devanagari|ijekavianlatin|[a-z]{1,20}))?";

fn config() -> ProptestConfig {
    ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(14), ..ProptestConfig::default() }
}

fn answers(wanted: Language, offered: Language) -> bool {
    Languages::from(wanted).takes(offered)
}

proptest! {
    #![proptest_config(config())]

    /// A compiled catalog is verified by this.
    #[test]
    fn a_stored_name_reads_as_itself(name in NAME) {
        let language = Language::new(&name).unwrap();
        prop_assert_eq!(Language::new(language.as_str()), Some(language));
        prop_assert_eq!(Language::new(&name.to_uppercase()), Some(language));
        prop_assert!(answers(language, language));
    }

    #[test]
    fn no_one_falls_back_into_another_script(wanted in NAME, offered in NAME) {
        let [wanted, offered] = [wanted, offered].map(|it| Language::new(&it).unwrap());
        let forms = Languages::from(wanted).without_base();
        for other in forms.as_slice().iter().chain(answers(wanted, offered).then_some(&offered)) {
            prop_assert!([wanted.script(), ""].contains(&other.script()), "{wanted} gets {other}");
        }
    }

    /// The C and Python calls hand it on in this form, and C promises the size.
    #[test]
    fn any_header_gives_a_list_that_can_be_written_out(
        items in prop::collection::vec(prop_oneof![
            (NAME, "(;q=[01]?\\.?[0-9]{0,4})?").prop_map(|(tag, weight)| (tag + &weight).into_bytes()),
            any::<Vec<u8>>(),
        ], 0..20),
        offered in NAME,
    ) {
        let languages = Languages::accepting(items.join(&b','));
        let written = languages.to_string();
        prop_assert!(written.len() < 192 && written.ends_with('C'));
        let (again, offered) = (written.parse::<Languages>().unwrap(), Language::new(&offered).unwrap());
        // A full list may have lost its last to another spelling of an earlier one.
        prop_assert!(again.as_slice().len() == 12 || again.takes(offered) == languages.takes(offered));
    }
}
