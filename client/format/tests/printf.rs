//! printf conversions, with the C library's `snprintf` as the judge.

use std::ffi::{CStr, CString};

use msgd_format::template::{Arg, TemplateBuilder, Time, printf};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn expand(text: &str, arguments: &[Arg<'_>]) -> String {
    let (mut builder, mut out) = (TemplateBuilder::default(), Vec::new());
    printf::parse(text, &mut builder).unwrap();
    builder.template(text).expand(arguments, |_| Time(0), &mut out);
    String::from_utf8(out).unwrap()
}

fn signature(text: &str) -> String {
    let mut builder = TemplateBuilder::default();
    printf::parse(text, &mut builder).unwrap();
    builder.template(text).signature().to_string()
}

macro_rules! snprintf {
    ($format:expr, $($value:expr),+) => {{
        let (format, mut out) = (CString::new($format.as_str()).unwrap(), [0_u8; 1024]);
        // SAFETY: the size is the buffer's, and each test passes what its format reads.
        unsafe { libc::snprintf(out.as_mut_ptr().cast(), out.len(), format.as_ptr(), $($value),+) };
        CStr::from_bytes_until_nul(&out).unwrap().to_str().unwrap().to_owned()
    }};
}

/// A blank with only letters after it may be read as prose, so the blank has a width.
const FIELD: &str = r"\[%[-+#0]{0,3}( 1|[1-9]|[12][0-9])?(\.[0-9]?|\.1[0-9])?";

fn field(ending: &str) -> impl Strategy<Value = String> + use<> {
    proptest::string::string_regex(&format!(r"{FIELD}{ending}\]")).unwrap()
}

fn floats() -> impl Strategy<Value = f64> {
    let odd = [f64::INFINITY, f64::NEG_INFINITY, f64::NAN, f64::MAX, -0.0, 100_000.0, 1e-5];
    let eighths = (-999..999).prop_map(|n| f64::from(n) / 8.0);
    prop_oneof![any::<f64>(), -1e7..1e7, eighths, proptest::sample::select(odd.to_vec())]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn ints_are_written_as_c_does(text in field("(h|hh)?[diouxX]"), n in prop_oneof![any::<i32>(), -2..3]) {
        prop_assert_eq!(expand(&text, &[n.into()]), snprintf!(text, n));
    }

    #[test]
    fn longs_are_written_as_c_does(text in field("(l|ll|z|j)[diouxX]"), n: i64) {
        prop_assert_eq!(expand(&text, &[n.into()]), snprintf!(text, n));
    }

    #[test]
    fn floats_are_written_as_c_does(text in field("[eEfFgGaA]"), x in floats()) {
        prop_assert_eq!(expand(&text, &[x.into()]), snprintf!(text, x));
    }

    #[test]
    fn stars_and_strings_are_written_as_c_does(width in -9..9_i32, most in -2..9_i32, word in "[a-z%]{0,6}") {
        let c_word = CString::new(word.as_str()).unwrap();
        for text in ["[%*.*s]", "[%3$*1$.*2$s %2$d]"].map(str::to_owned) {
            let ours = expand(&text, &[width.into(), most.into(), (&word).into()]);
            prop_assert_eq!(ours, snprintf!(text, width, most, c_word.as_ptr()));
        }
    }

    #[test]
    fn any_text_expands_to_whole_characters(text in "[%%%$*.0-9 dslcnfé-]{0,24}") {
        let out = expand(&text, &["é".into(), 3.into(), 'ß'.into()]);
        prop_assert!(text.contains('%') || out == text);
    }
}

#[test]
fn typed_values_are_shown_whole_and_widths_count_characters() {
    assert_eq!(
        expand("%d %x", &[5_000_000_000_i64.into(), (1_u64 << 32).into()]),
        "5000000000 100000000"
    );
    assert_eq!(expand("%4.2s|%-2c|%c", &["äöü".into(), 'é'.into(), 65.into()]), "  äö|é |A");
    assert_eq!(expand("%p %p %.1f", &[255.into(), 0.into(), 3.into()]), "0xff (nil) 3.0");
}

#[test]
fn a_missing_or_mistyped_argument_leaves_a_mark() {
    assert_eq!(expand("%d %5s", &["x".into()]), "<%d? x> <%5s?>");
    assert_eq!(expand("%n", &[1.into()]), "<%n? 1>");
}

#[test]
fn a_percent_sign_in_prose_stands_for_itself() {
    for text in [
        "100%",
        "50% done",
        "5 % a day",
        "the % of all",
        "(%)",
        "%Q %m",
        "9%é",
        "%99999d",
        "%256$s",
    ] {
        assert_eq!(
            (expand(text, &[]), signature(text)),
            (text.to_owned(), "no arguments".to_owned())
        );
    }
    assert_eq!(expand("[% d] 100%%", &[5.into()]), "[ 5] 100%");
}

#[test]
fn the_signature_is_in_the_order_of_the_arguments() {
    assert_eq!(signature("%2$ld %1$s"), signature("%s %ld"));
    assert_eq!(signature("%*s %Lf %c"), "(integer, string, long double, character)");
    assert!(printf::parse(&"%d".repeat(256), &mut TemplateBuilder::default()).is_err());
}

#[test]
fn a_text_fits_only_if_printf_would_read_nothing_new() {
    let fits = |(text, model): (&str, &str)| printf::fits(text.as_bytes(), model.as_bytes());
    for pair in [
        ("none", "%s"),
        ("%-8s", "%s %d"),
        ("%x %c", "%d %d"),
        ("%2$s %1$d %2$s", "%d %s"),
        ("%d %s", "%2$s %1$d"),
        ("100%. %% %m", "plain"),
        ("%Q: %s", "%Q %s %d"),
        ("%2$s", "%2$s"),
        ("%2$s %1$.4s", "%.8s %s"),
        ("%1$s (%1$.3s)", "%1$.3s: %1$s"),
        ("%1$.8s", "%1$.3s %1$.8s"),
    ] {
        assert!(fits(pair), "{pair:?}");
    }
    for pair in [
        ("%s", "plain"),
        ("%s", "%d"),
        ("%ld", "%d"),
        ("%f", "%Lf"),
        ("%s", "%S"),
        ("100% sure", "certain"),
        ("%*d", "%d"),
        ("%*!", "plain"),
        ("%*s", "%.*s"),
        ("%s", "%.8s"),
        ("%1$.9s", "%1$.3s %1$.8s"),
        ("%*d %.9s", "%*d %.8s"),
        ("%2$.8s %1$s", "%.8s %s"),
        ("%2$s", "%d %s"),
        ("%1$s %1$d", "%s"),
        ("%1$s %s", "%s %s"),
        ("%s", "%Q %s"),
        ("%Q", "%s"),
        ("%300$s", "%s"),
        ("%n", "%n"),
        ("% w32n", "plain"),
        ("% wf64d", "plain"),
        ("% w032n", "plain"),
        ("%w8n", "%w8d"),
    ] {
        assert!(!fits(pair), "{pair:?}");
    }
}
