use std::fmt;

use zerocopy::little_endian::{U16, U32};

use crate::layout::{self, stored};
use crate::template::{Op, Piece, Signature, Template};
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
    /// The message whose text begins at `offset`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn with_text_at(bytes: &'a [u8], offset: usize) -> Option<Self> {
        Self::at(bytes, offset.checked_sub(size_of::<Record>())?)
    }

    #[inline(always)]
    pub(super) fn at(bytes: &'a [u8], offset: usize) -> Option<Self> {
        let (record, body) = layout::at(bytes, offset)?;
        Some(Self { record, before: bytes.get(..offset)?, body })
    }

    /// The message whose bytes begin at `start`, and where the next one's do.
    pub(super) fn starting_at(bytes: &'a [u8], start: usize) -> Option<(Self, usize)> {
        let entry = Self::at(bytes, start + 1 + usize::from(*bytes.get(start)?))?;
        let body_len = entry.signature_start() + usize::from(entry.record.signature_len);
        Some((entry, entry.before.len() + size_of::<Record>() + body_len))
    }

    #[inline]
    fn part(self, start: usize, len: usize) -> &'a [u8] {
        self.body.get(start..start + len).unwrap_or_default()
    }

    #[inline]
    fn prefix_start(self) -> usize {
        self.record.text_len.get() as usize + 1
    }

    #[inline]
    fn ops_start(self) -> usize {
        self.prefix_start() + usize::from(self.record.prefix_len.get())
    }

    #[inline]
    fn signature_start(self) -> usize {
        self.ops_start() + usize::from(self.record.op_count.get()) * size_of::<Op>()
    }

    #[inline(always)]
    fn ops(self) -> Option<&'a [Op]> {
        layout::array(self.body, self.ops_start(), self.record.op_count.get().into())
    }

    /// The prefix, and the length of the facility's name in it.
    #[doc(hidden)]
    #[inline(always)]
    pub fn stored_prefix(self) -> Option<(Piece<'a>, usize)> {
        let (bytes, len) =
            (self.body.get(self.prefix_start()..)?, self.record.prefix_len.get().into());
        Some((Piece { bytes, len }, self.record.facility_len.into()))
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
        self.part(0, self.record.text_len.get() as usize)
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
            && (self.record.simple == 0 || self.template().is_simple())
    }

    /// `%FACILITY-L-IDENT, ` at the source's severity. Empty unless this is an OpenVMS message.
    #[inline]
    pub fn prefix(self) -> &'a [u8] {
        self.part(self.prefix_start(), self.record.prefix_len.get().into())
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
        let signature = self.part(self.signature_start(), self.record.signature_len.into());
        Template {
            text: Piece { bytes: self.body, len: self.record.text_len.get() as usize },
            ops: self.ops().unwrap_or_default(),
            signature: Signature::from_bytes(signature),
        }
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
