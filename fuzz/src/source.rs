//! The front ends, and all that is done with their results.

use msgd_compiler::layers::{self, Layer};
use msgd_compiler::mpe::{Method, merge};
use msgd_compiler::xopen::gencat;
use msgd_compiler::{Compiled, Diagnostic, Options, Unit, expand, hazard, looks_like_catalog};
use msgd_format::catalog::{Catalog, Format};

use crate::{compile, input, origin, templates};

/// Parts an input in two: a source, and its next version, override or maintenance file.
pub const DIVIDER: &[u8] = b"\n@@\n";

pub fn check(bytes: &[u8], format: Format) {
    looks_like_catalog(bytes);
    let Some(at) = bytes.windows(DIVIDER.len()).position(|window| window == DIVIDER) else {
        return check_one(bytes, format);
    };
    let (first, second) = (&bytes[..at], &bytes[at + DIVIDER.len()..]);
    // This is also where the format is left to be detected.
    let (old, new) = (compile(first, Some(format)), compile(second, None));
    new.diagnostics.iter().for_each(check_diagnostic);
    if let (Some(old), Some(new)) = (old.units.first(), new.units.first()) {
        check_pair(old, new);
    }
    if format == Format::Mpe {
        check_merge(first, second);
    }
}

fn check_one(bytes: &[u8], format: Format) {
    let compiled = compile(bytes, Some(format));
    compiled.diagnostics.iter().for_each(check_diagnostic);
    assert!(!compiled.has_errors() || compiled.units.is_empty());
    // A compiled catalog is the binary target's business.
    if compiled.texts.is_empty() {
        return;
    }
    for unit in &compiled.units {
        let catalog = Catalog::verified(unit.block.as_bytes()).unwrap();
        catalog.entries().for_each(|entry| templates::check_expansion(entry.template()));
        assert_eq!(hazard::between(catalog, unit), []);
        let source = expand(catalog).unwrap();
        let again = compile(source.as_bytes(), None);
        assert!(is_same(&again, std::slice::from_ref(unit)), "{source:?}: {again:#?} {unit:?}");
    }
    if !compiled.has_errors() {
        check_line_ends(&compiled, bytes, format);
    }
    if format == Format::XOpen {
        let generated = gencat::generate(&[(input(bytes), origin())], None);
        generated.diagnostics.iter().for_each(check_diagnostic);
        if let Some(cat) = generated.catalog {
            gencat::expand(input(&cat), &origin(), &Options::default()).unwrap();
        }
    }
}

fn is_same(compiled: &Compiled, units: &[Unit]) -> bool {
    compiled.units.iter().map(|unit| &unit.block).eq(units.iter().map(|unit| &unit.block))
}

/// Saving a plain file on Windows changes nothing.
fn check_line_ends(compiled: &Compiled, bytes: &[u8], format: Format) {
    let is_plain = bytes.iter().all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~'));
    if let Some(text) = str::from_utf8(bytes).ok().filter(|_| is_plain) {
        let again = compile(text.replace('\n', "\r\n").as_bytes(), Some(format));
        assert!(is_same(&again, &compiled.units), "{:#?}", again.diagnostics);
    }
}

pub(crate) fn check_diagnostic(diagnostic: &Diagnostic) {
    assert!(!diagnostic.cause.is_empty() && !diagnostic.remedy.is_empty());
    assert!(!diagnostic.to_string().contains(char::is_control), "{diagnostic:?}");
    let shown = diagnostic.render(false);
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
}

/// Whatever is laid over a catalog, and whatever change goes out unheld, every number that was
/// served still takes the same arguments.
pub(crate) fn check_pair(old: &Unit, new: &Unit) {
    let base = old.block.catalog();
    let is_kept_in = |catalog: Catalog<'_>| {
        base.entries().all(|was| {
            catalog.get(was.id()).is_some_and(|now| now.signature().fits(was.signature()))
        })
    };
    let hazards = hazard::between(base, new);
    hazards.iter().for_each(|hazard| check_diagnostic(&hazard.diagnostic("new")));
    assert!(!hazards.is_empty() || is_kept_in(new.block.catalog()));

    let layered = layers::apply(&old.block, &[Layer { file: "new", unit: new }]);
    layered.notes.iter().flat_map(|note| &note.warning).for_each(check_diagnostic);
    for block in &layered.blocks {
        Catalog::verified(block.as_bytes()).unwrap();
    }
    assert!(is_kept_in(layered.blocks[0].catalog()));
}

/// A merge's result compiles, and its collision file undoes it.
fn check_merge(source: &[u8], maintenance: &[u8]) {
    let compile = |bytes: &[u8]| compile(bytes, Some(Format::Mpe));
    for method in [Method::ByNumber, Method::ByLine] {
        let merge = |source: &[u8], maintenance: &[u8]| {
            merge(input(source), input(maintenance), method, &origin(), &Options::default())
        };
        match merge(source, maintenance) {
            Err(errors) => errors.iter().for_each(check_diagnostic),
            Ok(merged) => {
                merged.warnings.iter().for_each(check_diagnostic);
                assert!(!compile(&merged.source).has_errors());
                // Whether a carriage return ends a line depends on the file that it is in.
                if !merged.collision.is_empty() && !source.contains(&b'\r') {
                    match merge(&merged.source, &merged.collision) {
                        Ok(old) => assert!(is_same(&compile(&old.source), &compile(source).units)),
                        // A source of a line or two may not show its encoding or its record length.
                        Err(errors) => assert!(errors[0].cause.contains("read back"), "{errors:?}"),
                    }
                }
            }
        }
    }
}
