#![no_main]

use msgd_fuzz::{gettext, seed};

libfuzzer_sys::fuzz_target!(init: seed::plural(), |bytes: &[u8]| gettext::check_rule(bytes));
