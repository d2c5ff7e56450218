use std::fmt;

use zerocopy::little_endian::{U16, U32};

use crate::layout::{self, stored};
use crate::template::{Op, Signature, Template};
use crate::{Code, Group, Id, Severity};

stored! {
    /// Followed by the text and a NUL, the prefix, the symbol, the signature and the operations.
    pub(super) struct Record {
        pub text_len: U32,
        pub group: U32,
        pub number: U32,
        pub op_count: U16,
        pub signature_len: U16,
        pub symbol_len: u8,
        /// Zero if there is no prefix.
        pub facility_len: u8,
        pub ident_len: u8,
        /// `NO_SEVERITY` if there is none.
        pub severity: u8,
        pub fao_count: u8,
        pub user_value: u8,
        pub class: i8,
        /// Whether the template needs only the short formatting loop.
        pub simple: u8,
    }
}

pub(super) const NO_SEVERITY: u8 = 0xFF;
/// What `%FACILITY-L-IDENT, ` has beside the two names.
const PREFIX_MARKS: usize = 6;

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
    /// From the text to the end of whatever holds the record.
    body: &'a [u8],
}

impl<'a> Entry<'a> {
    #[inline]
    pub(super) fn at(bytes: &'a [u8], offset: usize) -> Option<Self> {
        layout::at(bytes, offset).map(|(record, body)| Self { record, body })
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
    fn prefix_len(self) -> usize {
        match usize::from(self.record.facility_len) {
            0 => 0,
            facility => facility + usize::from(self.record.ident_len) + PREFIX_MARKS,
        }
    }

    #[inline]
    fn signature_start(self) -> usize {
        self.prefix_start() + self.prefix_len() + usize::from(self.record.symbol_len)
    }

    #[inline]
    fn ops_start(self) -> usize {
        self.signature_start() + usize::from(self.record.signature_len.get())
    }

    pub(super) fn stored_len(self) -> usize {
        let ops = usize::from(self.record.op_count.get()) * size_of::<Op>();
        size_of::<Record>() + self.ops_start() + ops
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

    /// The text and the NUL that ends it, unless the record is damaged.
    #[inline]
    pub fn text_with_nul(self) -> Option<&'a [u8]> {
        self.body.get(..self.prefix_start()).filter(|text| text.last() == Some(&0))
    }

    /// `%FACILITY-L-IDENT, ` at the source's severity. Empty unless this is an OpenVMS message.
    #[inline]
    pub fn prefix(self) -> &'a [u8] {
        self.part(self.prefix_start(), self.prefix_len())
    }

    /// The facility's name, or nothing.
    pub fn facility(self) -> &'a str {
        let name = self.prefix().get(1..=usize::from(self.record.facility_len));
        layout::utf8(name.unwrap_or_default())
    }

    /// The ident, or nothing.
    pub fn ident(self) -> &'a str {
        let start = usize::from(self.record.facility_len) + 4;
        let name = self.prefix().get(start..start + usize::from(self.record.ident_len));
        layout::utf8(name.unwrap_or_default())
    }

    /// The symbol, or nothing.
    pub fn symbol(self) -> &'a str {
        layout::utf8(self.symbol_bytes())
    }

    /// The symbol, not checked for being UTF-8.
    #[inline]
    pub fn symbol_bytes(self) -> &'a [u8] {
        self.part(self.prefix_start() + self.prefix_len(), self.record.symbol_len.into())
    }

    /// What only some formats say.
    pub fn details(self) -> Details {
        let Record { severity, fao_count, user_value, class, .. } = *self.record;
        Details { severity: Severity::from_bits(severity), fao_count, user_value, class }
    }

    /// The parsed text.
    #[inline]
    pub fn template(self) -> Template<'a> {
        let ops = layout::array(self.body, self.ops_start(), self.record.op_count.get().into());
        let signature = self.part(self.signature_start(), self.record.signature_len.get().into());
        Template {
            text: self.text_bytes(),
            ops: ops.unwrap_or_default(),
            signature: Signature::from_bytes(signature),
            simple: self.record.simple != 0,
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
