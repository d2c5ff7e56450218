#![no_main]

use msgd_format::catalog::Format::Mpe;
use msgd_fuzz::{seed, source};

libfuzzer_sys::fuzz_target!(init: seed::sources(Mpe), |bytes: &[u8]| source::check(bytes, Mpe));
