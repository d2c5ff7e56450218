//! A FORTRAN call as `msgctl fortran` writes it. `docs/format.md` has the layout.

use super::frame::Frame;

/// Opens and closes the arguments of version 1. It is no address, and no 32-bit value.
const TAG: usize = -7_777_777_777_isize as usize;
const COUNT: usize = 1;
const SLOT_BITS: usize = 2;
const FIRST: usize = 3;
/// Each argument is followed by two more, which tell how it is passed.
const STRIDE: usize = 3;

#[derive(Clone, Copy)]
pub struct Counted {
    frame: Frame,
    pub count: usize,
    /// The size of a slot of the vector or list, or 0 if that is not known.
    pub slot_bits: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Passed {
    Empty,
    /// With so many bits. The rest of its slot may hold anything.
    ByValue(usize),
    ByReference,
}

impl Counted {
    /// # Safety
    /// A call whose first argument is the tag has this layout.
    pub unsafe fn of(frame: Frame) -> Option<Self> {
        // SAFETY: these are in registers.
        let [tag, count, bits] = [0, COUNT, SLOT_BITS].map(|at| unsafe { frame.word(at) });
        (tag == TAG).then_some(Self { frame, count: count as u32 as usize, slot_bits: bits as u32 })
    }

    /// A REAL that is passed by value takes no slot, so every later argument is out of place.
    pub fn is_in_step(self) -> bool {
        // SAFETY: the call lacks at most eight slots, and its caller's frames are above it.
        unsafe { self.frame.word(FIRST + STRIDE * self.count) == TAG }
    }

    fn passed(self, position: usize) -> Passed {
        if position >= self.count {
            return Passed::Empty;
        }
        // SAFETY: the call has that argument, and the two after it.
        match unsafe { self.frame.word(FIRST + STRIDE * position + 1) } {
            0 => Passed::Empty,
            bits @ 1..=128 => Passed::ByValue(bits.min(64)),
            _ => Passed::ByReference,
        }
    }

    pub fn is_omitted(self, position: usize) -> bool {
        self.passed(position) == Passed::Empty
    }

    /// A value's sign is extended, as on OpenVMS.
    pub fn value(self, position: usize) -> Option<usize> {
        // SAFETY: the call has that argument.
        let word = (position < self.count)
            .then(|| unsafe { self.frame.word(FIRST + STRIDE * position) })?;
        Some(match self.passed(position) {
            Passed::Empty => 0,
            Passed::ByValue(bits) => ((word as isize) << (64 - bits) >> (64 - bits)) as usize,
            Passed::ByReference => word,
        })
    }

    /// The hidden length of an argument, if it is a CHARACTER.
    ///
    /// One that is passed by reference has the lengths `0, 1` if it has none of its own, and
    /// `length, 0, 1` if it has. So the second of them tells which, whatever the length.
    pub fn length(self, position: usize) -> Option<usize> {
        let (mut at, mut length) = (FIRST + STRIDE * self.count + 1, None);
        for _ in (0..=position).filter(|&earlier| self.passed(earlier) == Passed::ByReference) {
            // SAFETY: the argument has two lengths or three. A call that is out of step shows none.
            let (first, second) = unsafe { (self.frame.word(at), self.frame.word(at + 1)) };
            length = (second == 0).then_some(first);
            at += 2 + usize::from(length.is_some());
        }
        length.filter(|_| self.passed(position) == Passed::ByReference)
    }
}
