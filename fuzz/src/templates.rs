//! The `$FAO` and printf parsers, and the formatter.

use std::cell::Cell;

use msgd_format::Id;
use msgd_format::catalog::{Catalog, CatalogWriter, Definition, Format, Identity};
use msgd_format::template::printf::{self, Demand};
use msgd_format::template::{
    Arg, Arguments, Kind, MAX_OUTPUT, Template, TemplateBuilder, Time, fao,
};

/// The input is a text, then a NUL and the bytes that its arguments are made of.
pub fn check(bytes: &[u8]) {
    let (text, values) = bytes.split_at(bytes.iter().position(|&b| b == 0).unwrap_or(bytes.len()));
    let values = values.get(1..).unwrap_or_default();
    check_guard(text, values);
    let text = &*String::from_utf8_lossy(text);
    let mut builder = TemplateBuilder::default();
    fao::parse(text, &mut builder, |malformed| assert!(text.get(malformed.span).is_some()));
    check_template(builder.template(text), values);
    if printf::parse(text, &mut builder).is_ok() {
        check_template(builder.template(text), values);
    }
}

fn check_guard(text: &[u8], model: &[u8]) {
    assert_eq!(printf::fits(text, text), printf::demand(text) != Demand::Writes);
    if printf::fits(text, model) && printf::demand(model) == Demand::Nothing {
        assert_eq!(printf::demand(text), Demand::Nothing);
    }
}

fn check_template(template: Template<'_>, values: &[u8]) {
    let origin = crate::origin();
    let mut writer = CatalogWriter::new(Identity {
        name: origin.name,
        language: origin.language,
        format: Format::XOpen,
        uuid: Default::default(),
    });
    let is_stored = writer.add(Definition::new(Id::in_set(1, 1), template)).is_ok();
    let block = writer.finish();
    let stored = Catalog::verified(block.as_bytes()).unwrap().entries().next();
    assert_eq!(stored.is_some(), is_stored);
    check_expansion(template);

    let text = String::from_utf8_lossy(values);
    let argument = |&[kind, ref value @ ..]: &[u8; 9]| {
        let bits = u64::from_le_bytes(*value);
        match kind % 6 {
            0 => Arg::Text(&text.as_bytes()[..text.floor_char_boundary(value[0].into())]),
            1 => Arg::Signed(bits as i64),
            2 => Arg::Unsigned(bits),
            3 => Arg::Float(f64::from_bits(bits)),
            4 => Arg::Char(char::from_u32(bits as u32 & 0xFFFF).unwrap_or('?')),
            _ => Arg::Time(Time(bits as i64)),
        }
    };
    let arguments: Vec<Arg<'_>> = values.as_chunks().0.iter().map(argument).collect();
    let out = expanded(template, arguments.as_slice());
    // In a catalog other bytes follow the text, so its runs are copied in blocks.
    assert!(stored.is_none_or(|entry| expanded(entry.template(), arguments.as_slice()) == out));
    // The limit is on what widths and repeats add, and not on a plain copy of an argument.
    assert!(out.len() <= MAX_OUTPUT.max(template.text().len() * 1024));
}

/// An untyped caller's slots. Reading one as the wrong kind would follow a number as a pointer.
struct Slots<'a> {
    template: Template<'a>,
    misread: Cell<Option<(usize, Kind)>>,
}

impl Arguments for Slots<'_> {
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        let at = position.wrapping_add((kind == Kind::Data).into());
        let promised = self.template.signature().kinds().nth(at);
        if !promised.is_some_and(|slot| slot == kind || slot == Kind::Mixed || kind == Kind::Int) {
            self.misread.set(Some((position, kind)));
        }
        promised.map(|_| if kind.is_text() { Arg::from("é!AS%s") } else { Arg::Signed(2) })
    }

    fn counts_slots(&self) -> bool {
        true
    }
}

/// A parsed text reads only what its signature says, and gives UTF-8 with all its fixed parts.
pub(crate) fn check_expansion(template: Template<'_>) {
    let slots = Slots { template, misread: Cell::new(None) };
    let out = expanded(template, &slots);
    let signature = template.signature();
    assert!(signature.is_variable() || slots.misread.get().is_none(), "{:?}", slots.misread);
    let out = String::from_utf8(out).unwrap();
    if out.len() < MAX_OUTPUT / 8 {
        let mut rest = out.as_str();
        for run in template.fixed_runs() {
            rest = rest.split_once(str::from_utf8(run).unwrap()).unwrap().1;
        }
    }
}

pub(crate) fn expanded(template: Template<'_>, arguments: &(impl Arguments + ?Sized)) -> Vec<u8> {
    let mut out = Vec::new();
    template.expand(arguments, |_| Time(1), &mut out);
    out
}
