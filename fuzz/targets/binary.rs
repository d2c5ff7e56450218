#![no_main]

use msgd_fuzz::{binary, seed};

libfuzzer_sys::fuzz_target!(init: seed::binary(), |bytes: &[u8]| binary::check(bytes));
