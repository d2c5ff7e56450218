#![no_main]

use msgd_format::catalog::Format::XOpen;
use msgd_fuzz::{seed, source};

libfuzzer_sys::fuzz_target!(init: seed::sources(XOpen), |bytes: &[u8]| source::check(bytes, XOpen));
