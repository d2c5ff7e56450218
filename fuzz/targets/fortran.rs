#![no_main]

use msgd_fuzz::{fortran, seed};

libfuzzer_sys::fuzz_target!(init: seed::fortran(), |bytes: &[u8]| fortran::check(bytes));
