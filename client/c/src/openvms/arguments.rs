//! Gives a template the untyped arguments of a call, read as its directives say.

use std::cell::Cell;

use msgd_client::format::template::{Kind, Signature, Time};
use msgd_client::{Arg, Arguments};

use super::field::Field;
use super::slots::Slots;

/// FAO arguments.
pub struct Untyped<'s> {
    slots: Slots,
    ran_out: Cell<bool>,
    met_bad_address: Cell<bool>,
    /// For plain FORTRAN: how many strings come before these, and which of these are strings.
    strings: Option<(usize, Signature<'s>)>,
}

impl<'s> Untyped<'s> {
    /// Arguments whose strings bring their own lengths.
    pub fn new(slots: Slots) -> Self {
        Self { slots, ran_out: Cell::new(false), met_bad_address: Cell::new(false), strings: None }
    }

    /// The last arguments of a call, of the kinds in `signature`, after `earlier` strings. If they
    /// are plain FORTRAN's, the result is `None` if there is no telling which length is whose.
    pub fn with_lengths(slots: Slots, earlier: usize, signature: Signature<'s>) -> Option<Self> {
        let is_descriptor = |kind| kind == Kind::Descriptor;
        if !slots.is_plain_fortran() || !signature.kinds().any(is_descriptor) {
            return Some(Self::new(slots));
        }
        let mut from_first_unknown = signature.kinds().skip_while(|&kind| kind != Kind::Skipped);
        let clear = !signature.is_variable() && !from_first_unknown.any(is_descriptor);
        clear.then_some(Self { strings: Some((earlier, signature)), ..Self::new(slots) })
    }

    /// Whether a directive asked for more arguments than there are.
    pub fn ran_out(&self) -> bool {
        self.ran_out.get()
    }

    /// Whether a directive asked for what an address leads to, and it led nowhere.
    pub fn met_bad_address(&self) -> bool {
        self.met_bad_address.get()
    }

    fn string(&self, position: usize) -> Option<Field> {
        let earlier = self.strings.map_or(0, |(earlier, signature)| {
            earlier + signature.kinds().take(position).filter(|kind| kind.is_text()).count()
        });
        self.slots.string(position, earlier)
    }

    fn read(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        let (slots, value) = (self.slots, self.slots.value(position)?);
        Some(match kind {
            Kind::Descriptor => Arg::Text(self.string(position)?.bytes()),
            Kind::String => Arg::Text(slots.terminated(position)?.bytes()),
            Kind::Counted => {
                let length = usize::from(slots.load::<u8>(position)?);
                Arg::Text(slots.data(position, 1 + length)?.bytes().get(1..)?)
            }
            Kind::Data => {
                Arg::Text(slots.data(position + 1, (value as i32).try_into().ok()?)?.bytes())
            }
            Kind::Int | Kind::Count => Arg::Signed((value as i32).into()),
            Kind::Long => Arg::Unsigned(value as u64),
            Kind::ByteRef => slots.load::<i8>(position)?.into(),
            Kind::WordRef => slots.load::<i16>(position)?.into(),
            Kind::IntRef => slots.load::<i32>(position)?.into(),
            Kind::LongRef => slots.load::<i64>(position)?.into(),
            Kind::Time if value == 0 => Time(0).into(),
            Kind::Time => Time(slots.load(position)?).into(),
            _ => return None,
        })
    }
}

impl Arguments for Untyped<'_> {
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        let last = position.saturating_add(usize::from(kind == Kind::Data));
        let (argument, is_there) = (self.read(position, kind), self.slots.value(last).is_some());
        self.ran_out.update(|before| before || !is_there);
        self.met_bad_address.update(|before| before || is_there && argument.is_none());
        argument
    }

    fn counts_slots(&self) -> bool {
        true
    }
}
