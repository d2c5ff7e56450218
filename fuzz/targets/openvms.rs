#![no_main]

use msgd_format::catalog::Format::OpenVms;
use msgd_fuzz::{seed, source};

libfuzzer_sys::fuzz_target!(init: seed::sources(OpenVms), |bytes: &[u8]| source::check(bytes, OpenVms));
