#![no_main]

use msgd_fuzz::{gettext, seed};

libfuzzer_sys::fuzz_target!(init: seed::po(), |bytes: &[u8]| gettext::check(bytes, "po"));
