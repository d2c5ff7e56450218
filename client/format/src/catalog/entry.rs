use std::fmt;

use zerocopy::FromBytes;
use zerocopy::little_endian::{U16, U32};

use crate::layout::{self, stored};
use crate::template::{Op, Piece, Prefix, Signature, Template};
use crate::{Code, Group, Id, Severity};

stored! {
    /// The symbol's length and the symbol come before it. The text and a NUL, the prefix, the
    /// operations and the signature come after it. So what a lookup reads lies close together.
    pub(super) struct Record {
        pub group: U32,
        pub number: U32,
        pub text_len: U32,
        pub prefix_len: U16,
        pub op_count: U16,
        pub signature_len: u8,
        pub symbol_len: u8,
        /// Zero if there is no prefix.
        pub facility_len: u8,
        /// `NO_SEVERITY` if there is none.
        pub severity: u8,
        pub fao_count: u8,
        pub user_value: u8,
        pub class: i8,
        /// See `Template::is_simple`.
        pub simple: u8,
    }
}

pub(super) const NO_SEVERITY: u8 = 0xFF;

/// What only some formats say about a message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Details {
    /// The severity that the source gave.
    pub severity: Option<Severity>,
    /// `/FAO_COUNT` as written. It is often wrong; the signature is what counts.
    pub fao_count: u8,
    /// `/USER_VALUE`.
    pub user_value: u8,
    /// The ACMSxp exception class, or 0.
    pub class: i8,
}

/// One message of a compiled catalog.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    record: &'a Record,
    /// From the start of whatever holds the record, up to the record.
    before: &'a [u8],
    /// From the text to the end of whatever holds the record.
    body: &'a [u8],
}

impl<'a> Entry<'a> {
    /// The message whose record ends `before`, and whose text begins `body`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn between(before: &'a [u8], body: &'a [u8]) -> Option<Self> {
        let (before, record) = Record::ref_from_suffix(before).ok()?;
        Some(Self { record, before, body })
    }

    #[inline(always)]
    pub(super) fn at(bytes: &'a [u8], offset: usize) -> Option<Self> {
        let (record, body) = layout::at(bytes, offset)?;
        Some(Self { record, before: bytes.get(..offset)?, body })
    }

    /// The message whose bytes begin at `start`, and where the next one's do.
    pub(super) fn starting_at(bytes: &'a [u8], start: usize) -> Option<(Self, usize)> {
        let entry = Self::at(bytes, start + 1 + usize::from(*bytes.get(start)?))?;
        let Record { text_len, prefix_len, op_count, signature_len, .. } = *entry.record;
        let ops_len = usize::from(op_count.get()) * size_of::<Op>();
        let body_len = text_len.get() as usize
            + 1
            + usize::from(prefix_len.get())
            + ops_len
            + usize::from(signature_len);
        Some((entry, entry.before.len() + size_of::<Record>() + body_len))
    }

    /// What a line is written from. `None` if the record is damaged.
    #[doc(hidden)]
    #[inline(always)]
    pub fn parts(self) -> Option<(Prefix<'a>, Template<'a>)> {
        let record = self.record;
        let text = Piece { bytes: self.body, len: record.text_len.get() as usize };
        let prefix = Piece {
            bytes: self.body.get(text.len.checked_add(1)?..)?,
            len: record.prefix_len.get().into(),
        };
        let ops = prefix.bytes.get(prefix.len..)?;
        let (ops, rest) =
            <[Op]>::ref_from_prefix_with_elems(ops, record.op_count.get().into()).ok()?;
        let signature =
            Signature::from_bytes(rest.get(..record.signature_len.into()).unwrap_or_default());
        Some((
            Prefix { stored: prefix, facility_len: record.facility_len.into() },
            Template { text, ops, signature },
        ))
    }

    /// The group and number.
    #[inline]
    pub fn id(self) -> Id {
        Id { group: Group(self.record.group.get()), number: self.record.number.get() }
    }

    /// The code at the severity that the source gave, if this is an OpenVMS message.
    #[inline]
    pub fn code(self) -> Option<Code> {
        self.id().code(Severity::from_bits(self.record.severity)?)
    }

    /// The text with its directives left in.
    pub fn text(self) -> &'a str {
        layout::utf8(self.text_bytes())
    }

    /// The text, not checked for being UTF-8.
    #[inline]
    pub fn text_bytes(self) -> &'a [u8] {
        self.body.get(..self.record.text_len.get() as usize).unwrap_or_default()
    }

    /// Bytes that begin with the text and have a NUL in them, unless the catalog is damaged.
    ///
    /// A NUL ends each text, but reading it would cost a cache line. So this relies on the one that
    /// ends every catalog and every index.
    #[inline]
    pub fn c_text(self) -> Option<&'a [u8]> {
        Some(self.body).filter(|body| body.last() == Some(&0))
    }

    /// Whether the text ends in its NUL, and the record tells the truth about the template.
    pub(super) fn is_whole(self) -> bool {
        self.body.get(self.text_bytes().len()) == Some(&0)
            && self.c_text().is_some()
            && self.parts().is_some()
            && (self.record.simple == 0 || self.template().is_simple())
    }

    /// `%FACILITY-L-IDENT, ` at the source's severity. Empty unless this is an OpenVMS message.
    #[inline]
    pub fn prefix(self) -> &'a [u8] {
        self.parts().map_or(&[], |(prefix, _)| prefix.stored.as_bytes())
    }

    /// The facility's name, or nothing.
    pub fn facility(self) -> &'a str {
        let name = self.prefix().get(1..=usize::from(self.record.facility_len));
        layout::utf8(name.unwrap_or_default())
    }

    /// The ident, or nothing.
    pub fn ident(self) -> &'a str {
        let start = usize::from(self.record.facility_len) + 4;
        let name = self.prefix().get(start..).and_then(|rest| rest.strip_suffix(b", "));
        layout::utf8(name.unwrap_or_default())
    }

    /// The symbol, or nothing.
    pub fn symbol(self) -> &'a str {
        layout::utf8(self.symbol_bytes())
    }

    /// The symbol, not checked for being UTF-8.
    #[inline(always)]
    pub fn symbol_bytes(self) -> &'a [u8] {
        let start = self.before.len().wrapping_sub(self.record.symbol_len.into());
        self.before.get(start..).unwrap_or_default()
    }

    /// What only some formats say.
    pub fn details(self) -> Details {
        let Record { severity, fao_count, user_value, class, .. } = *self.record;
        Details { severity: Severity::from_bits(severity), fao_count, user_value, class }
    }

    /// The parsed text.
    #[inline(always)]
    pub fn template(self) -> Template<'a> {
        self.parts().map_or(Template::literal(""), |(_, template)| template)
    }

    /// The arguments that the text takes.
    pub fn signature(self) -> Signature<'a> {
        self.template().signature
    }

    /// What people call the message: its symbol, or else its number.
    pub fn label(self) -> String {
        if self.symbol().is_empty() { self.id().to_string() } else { self.symbol().to_owned() }
    }
}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Entry({}, {:?}, {:?})", self.id(), self.symbol(), self.text())
    }
}
