//! No allowance lets printf follow a bad pointer. The C library says what it would read.

use std::ffi::{CString, c_char, c_int};

use msgd_format::template::printf;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

unsafe extern "C" {
    fn parse_printf_format(format: *const c_char, count: usize, types: *mut c_int) -> usize;
}

/// From `printf.h`.
const STRING: c_int = 3;
const WIDE_STRING: c_int = 4;
const STORE: c_int = 1 << 11;

/// Each argument that glibc's printf would follow as a pointer, and its type.
fn pointers(format: &str) -> Vec<(usize, c_int)> {
    let (format, mut types) = (CString::new(format).unwrap(), [0; 64]);
    // SAFETY: the format ends in NUL, and the array comes with its length.
    unsafe { parse_printf_format(format.as_ptr(), types.len(), types.as_mut_ptr()) };
    let is_followed =
        |it: &(usize, c_int)| matches!(it.1, STRING | WIDE_STRING) || it.1 & STORE != 0;
    types.into_iter().enumerate().filter(is_followed).collect()
}

/// Dates, printf formats, and what lies between.
fn text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        8 => "%[aAbBdeHIMpYmxc]",
        3 => "%[sSn]",
        1 => Just("%M:%S".to_owned()),
        2 => "%([12]\\$)?[-0_^I ]?(\\*|\\*1\\$|2)?(\\.\\*|\\.3)?[lhEOz]?[sSndHp%]",
        4 => "[ :.s%]",
    ];
    prop::collection::vec(piece, 0..5).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200_000,
        rng_seed: RngSeed::Fixed(14),
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_let_in_beyond_the_ordinary_check_follows_no_pointer(
        text in text(),
        default in text(),
        is_marked: bool,
    ) {
        let (ours, theirs) = (pointers(&text), pointers(&default));
        let is_let_in = printf::may_replace(text.as_bytes(), default.as_bytes(), is_marked);
        let fits = printf::fits(text.as_bytes(), default.as_bytes());
        prop_assert!(is_let_in || !fits);
        if is_let_in && !fits {
            prop_assert!(theirs.iter().all(|it| it.1 != STRING), "the default has %s");
            prop_assert!(ours.iter().all(|it| it.1 == WIDE_STRING), "{ours:?}");
            prop_assert!(!has_star(&text));
            // The seconds may move within a pattern that printf could not have been given.
            prop_assert!(ours.is_empty() || default.contains("%M") && default.contains('S'));
            prop_assert!(ours.len() <= theirs.len() || default.contains('$'));
        }
    }
}

/// Whether printf would take a width or a precision from an argument.
fn has_star(format: &str) -> bool {
    let count = |format: &str| {
        // SAFETY: the format ends in NUL, and no types are asked for.
        unsafe {
            parse_printf_format(CString::new(format).unwrap().as_ptr(), 0, std::ptr::null_mut())
        }
    };
    count(format) != count(&format.replace('*', "1"))
}
