//! What must hold for any input at all. `docs/fuzzing.md` lists it.

pub mod binary;
pub mod fortran;
pub mod gettext;
pub mod seed;
pub mod source;
pub mod templates;

use msgd_compiler::{Compiled, Input, Options, Origin};
use msgd_format::catalog::Format;

fn origin() -> Origin {
    Origin::of_file("sample.msg".as_ref()).unwrap()
}

fn input(bytes: &[u8]) -> Input<'_> {
    Input { name: "sample.msg", bytes }
}

fn compile(bytes: &[u8], format: Option<Format>) -> Compiled {
    msgd_compiler::compile(&[input(bytes)], &origin(), &Options { format, ..Options::default() })
}
