#![no_main]

use msgd_format::catalog::Format::Stdl;
use msgd_fuzz::{seed, source};

libfuzzer_sys::fuzz_target!(init: seed::sources(Stdl), |bytes: &[u8]| source::check(bytes, Stdl));
