//! A FORTRAN source, in both forms.

use msgd_compiler::Level;
use msgd_fortran::{Form, Options, Source, rewrite};

use crate::source::DIVIDER;

fn source(name: &str, bytes: &[u8]) -> Source {
    Source { name: name.to_owned(), bytes: bytes.to_vec() }
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(|&byte| byte == b'\n')
}

/// What follows a divider is the file `x`.
pub fn check(bytes: &[u8]) {
    let divider = bytes.windows(DIVIDER.len()).position(|window| window == DIVIDER);
    let (main, rest) = bytes.split_at(divider.unwrap_or(bytes.len()));
    let include =
        |name: &str| Some(source("x", rest.strip_prefix(DIVIDER).filter(|_| name == "x")?));
    for (form, line_length) in [(Form::Fixed, None), (Form::Fixed, Some(72)), (Form::Free, None)] {
        let options = Options { form, line_length, include: &include };
        let once = rewrite(&source("main", main), options);
        for diagnostic in &once.diagnostics {
            assert!(!diagnostic.cause.is_empty() && !diagnostic.remedy.is_empty());
            assert!(!diagnostic.to_string().contains(char::is_control));
        }
        if once.diagnostics.iter().any(|it| it.level == Level::Error) {
            continue;
        }
        let text = String::from_utf8_lossy(main).to_ascii_uppercase();
        if !text.contains(['$', '_']) && rest.is_empty() {
            let main = main.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(main);
            assert_eq!(once.bytes, [b"# 1 \"main\"\n", main].concat());
        }
        // Every call was found and is whole, if there is none left to find.
        if rest.is_empty() && (form == Form::Free || line_length.is_some()) {
            let twice = rewrite(&source("main", &once.bytes), options);
            assert!(
                twice.diagnostics.iter().all(|it| it.level != Level::Error),
                "{:?}",
                twice.diagnostics
            );
            let code =
                |bytes| lines(bytes).filter(|line| !line.starts_with(b"# ")).collect::<Vec<_>>();
            assert_eq!(code(&once.bytes), code(&twice.bytes));
        }
    }
}
