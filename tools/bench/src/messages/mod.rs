//! The messages that are measured, and what each contender should make of them.

mod generate;
mod parse;
pub mod peers;
mod real;
mod text;
mod translation;

use std::collections::BTreeMap;

pub use generate::{Facilities, generate, with_rare_directives};
pub use real::read;
pub use text::{Text, Value};
pub use translation::translation;

/// A source format that msgd reads.
#[derive(Clone, Debug, PartialEq)]
pub enum Format {
    OpenVms,
    XOpen,
    Mpe,
    Acmsxp { uuid: String },
}

pub struct Catalog {
    /// The name that it is served under.
    pub name: String,
    pub format: Format,
    /// What the daemon serves, which includes the messages that are left out.
    pub source: String,
    pub messages: Vec<Message>,
    /// How many messages are not timed, by reason.
    pub left_out: BTreeMap<&'static str, usize>,
}

pub struct Message {
    pub place: Place,
    /// It is empty if the message has none.
    pub symbol: String,
    /// The text with its directives left in.
    pub raw: String,
    pub text: Text,
    pub arguments: Vec<Value>,
}

pub enum Place {
    Facility { code: u32, facility: String, ident: String },
    Set { set: u32, number: u32 },
}

/// The facility of the file that is edited. Generated catalogs stay below it.
pub const EDITED_FACILITY: usize = 2047;

impl Catalog {
    /// Whether glibc's `gencat` and ICU's `genrb` can build it. Their time grows with the square
    /// of the size, and passes a minute before 200,000 messages.
    pub fn is_small(&self) -> bool {
        self.messages.len() <= 50_000
    }

    /// Every message equally often, at least 65,536 in all, in an order that no processor can learn.
    pub fn drawn(&self) -> Vec<usize> {
        let (mut random, count) = (fastrand::Rng::with_seed(1), self.messages.len());
        let total = (1_usize << 16).next_multiple_of(count);
        let mut order: Vec<_> = (0..count).cycle().take(total).collect();
        random.shuffle(&mut order);
        order
    }
}

impl Message {
    /// Its code, or 0 if it goes by set and number.
    pub fn code(&self) -> u32 {
        match self.place {
            Place::Facility { code, .. } => code,
            Place::Set { .. } => 0,
        }
    }

    /// Its set and number, or zeros if it goes by code.
    pub fn number(&self) -> (u32, u32) {
        match self.place {
            Place::Facility { .. } => (0, 0),
            Place::Set { set, number } => (set, number),
        }
    }

    /// Its text, after `%FACILITY-L-IDENT, ` if it has those.
    pub fn whole(&self) -> Text {
        match &self.place {
            Place::Facility { code, facility, ident } => {
                let letter = char::from(b"WSEIF???"[*code as usize & 7]);
                self.text.after(&format!("%{facility}-{letter}-{ident}, "))
            }
            Place::Set { .. } => self.text.clone(),
        }
    }

    /// The line that every contender must write.
    pub fn line(&self) -> String {
        self.whole().filled(&self.arguments)
    }
}
