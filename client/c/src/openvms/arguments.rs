//! Gives a template the untyped arguments of a call, read as its directives say.

use std::cell::Cell;

use msgd_client::format::template::{Kind, Signature, Time};
use msgd_client::{Arg, Arguments};

use super::slots::{Caller, Field, Slots};

/// FAO arguments.
pub struct Untyped<'s> {
    slots: Slots,
    ran_out: Cell<bool>,
    /// FORTRAN's hidden lengths, and the kinds that tell which arguments have one.
    hidden: Option<(Slots, Signature<'s>)>,
}

impl<'s> Untyped<'s> {
    /// Arguments whose strings bring their own lengths.
    pub fn new(slots: Slots) -> Self {
        Self { slots, ran_out: Cell::new(false), hidden: None }
    }

    /// Arguments of the kinds in `signature`. If they are FORTRAN's, their lengths are at `hidden`;
    /// and the result is `None` if there is no telling which length is whose.
    pub fn with_lengths(slots: Slots, hidden: Slots, signature: Signature<'s>) -> Option<Self> {
        let is_descriptor = |kind| kind == Kind::Descriptor;
        if slots.caller != Caller::Fortran || !signature.kinds().any(is_descriptor) {
            return Some(Self::new(slots));
        }
        let mut from_first_unknown = signature.kinds().skip_while(|&kind| kind != Kind::Skipped);
        let clear = !signature.is_variable() && !from_first_unknown.any(is_descriptor);
        clear.then_some(Self { hidden: Some((hidden, signature)), ..Self::new(slots) })
    }

    /// Whether a directive asked for more arguments than there are.
    pub fn ran_out(&self) -> bool {
        self.ran_out.get()
    }

    fn string(&self, position: usize) -> Option<Field> {
        let Some((lengths, signature)) = self.hidden else {
            return self.slots.string(position, usize::MAX);
        };
        let earlier = signature.kinds().take(position).filter(|kind| kind.is_text()).count();
        self.slots.character(position, lengths.value(earlier)?)
    }
}

impl Arguments for Untyped<'_> {
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        let slots = self.slots;
        let last = position.saturating_add(usize::from(kind == Kind::Data));
        self.ran_out.update(|before| before || slots.value(last).is_none());
        let value = slots.value(position)?;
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

    fn counts_slots(&self) -> bool {
        true
    }
}
