#![no_main]

use msgd_fuzz::{seed, templates};

libfuzzer_sys::fuzz_target!(init: seed::templates(), |bytes: &[u8]| templates::check(bytes));
