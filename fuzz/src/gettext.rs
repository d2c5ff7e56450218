//! gettext's two kinds of file, and its plural rules.

use msgd_compiler::{Compiled, Input, Options, Origin, expand};
use msgd_format::catalog::Catalog;
use msgd_format::catalog::msgid::{Key, Section};
use msgd_format::template::printf::{self, Demand};

use crate::source::check_diagnostic;

pub(crate) fn compile(bytes: &[u8], extension: &str) -> Compiled {
    let name = &format!("de/sample.{extension}");
    let origin = Origin::of(name.as_ref()).unwrap();
    let compiled = msgd_compiler::compile(&[Input { name, bytes }], &origin, &Options::default());
    compiled.diagnostics.iter().for_each(check_diagnostic);
    assert!(!compiled.has_errors() || compiled.units.is_empty());
    compiled
}

fn section(compiled: &Compiled) -> Option<Section<'_>> {
    Catalog::verified(compiled.units.first()?.block.as_bytes()).unwrap().msgids()
}

/// Each key with its forms.
fn texts(file: Section<'_>) -> Vec<(&[u8], Vec<&[u8]>)> {
    file.entries().map(|it| (it.key(), it.forms().map(|form| form.text).collect())).collect()
}

pub fn check(bytes: &[u8], extension: &str) {
    let compiled = compile(bytes, extension);
    // A compiled catalog is the binary target's business.
    let Some(file) = section(&compiled).filter(|_| Catalog::open(bytes).is_err()) else { return };
    for entry in file.entries() {
        assert_eq!(file.get(Key::whole(entry.key())).unwrap().key(), entry.key());
        let originals = [entry.name().1.as_bytes(), entry.plural().unwrap_or_default()];
        let takes_none = originals.iter().all(|it| !it.contains(&b'%'));
        for text in entry.forms().map(|form| form.text) {
            assert!(!text.contains(&0) && str::from_utf8(text).is_ok());
            if takes_none && ["", "c-format"].contains(&entry.flags()) {
                assert_eq!(printf::demand(text), Demand::Nothing);
            }
        }
    }
    let source = expand(compiled.units[0].block.catalog()).unwrap();
    let again = compile(source.as_bytes(), "po");
    let again = section(&again).unwrap_or_else(|| panic!("{source:?}: {:#?}", again.diagnostics));
    assert_eq!((texts(again), again.rule()), (texts(file), file.rule()), "{source:?}");
}

/// The input is what follows `Plural-Forms:`.
pub fn check_rule(bytes: &[u8]) {
    let escaped: String = bytes.iter().map(|byte| format!("\\{byte:03o}")).collect();
    let source = format!(
        "msgid \"\" msgstr \"Plural-Forms: {escaped}\"\n\
         msgid \"a\" msgid_plural \"b\" msgstr[0] \"c\" msgstr[1] \"d\"\n"
    );
    let compiled = compile(source.as_bytes(), "po");
    let Some(rule) = section(&compiled).map(Section::rule) else { return };
    let is_periodic = rule.goes_by_last_digits();
    for count in (0..=1000).chain([1001, 1 << 32, 1 << 63, u64::MAX]) {
        let form = rule.form(count);
        assert!(form.map_or(count > 1000, |it| it < rule.forms.max(1) as usize), "for {count}");
        assert!(!is_periodic || count < 100 || form == rule.form(100 + count % 100), "for {count}");
    }
}
