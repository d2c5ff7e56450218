//! A FORTRAN call as `msgctl fortran` writes it. `docs/format.md` has the layout.

use super::frame::Frame;

/// Opens and closes the arguments of version 1. It is no address, and no 32-bit value.
const TAG: usize = -7_777_777_777_isize as usize;
const COUNT: usize = 1;
const SLOT_BITS: usize = 2;
const FIRST: usize = 3;
/// Each argument is followed by two strings, of 0 and of 1 character.
const STRIDE: usize = 3;

#[derive(Clone, Copy)]
pub struct Counted {
    frame: Frame,
    pub count: usize,
    /// The size of a slot of the vector or list, or 0 if that is not known.
    pub slot_bits: u32,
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
        // SAFETY: the hidden lengths follow, and there are more of them than arguments.
        unsafe { self.frame.word(self.closing()) == TAG }
    }

    fn closing(self) -> usize {
        FIRST + STRIDE * self.count
    }

    pub fn value(self, position: usize) -> Option<usize> {
        // SAFETY: the call has that argument.
        (position < self.count).then(|| unsafe { self.frame.word(FIRST + STRIDE * position) })
    }

    /// The hidden length of an argument, if it is a CHARACTER.
    ///
    /// An argument's lengths are `0, 1` if it has none of its own, and `length, 0, 1` if it has. So
    /// the second of them tells which, whatever the length.
    pub fn length(self, position: usize) -> Option<usize> {
        let (mut at, mut length) = (self.closing() + 1, None);
        for _ in 0..=(position < self.count).then_some(position)? {
            // SAFETY: each argument has two lengths or three, and is in step or is not asked about.
            let (first, second) = unsafe { (self.frame.word(at), self.frame.word(at + 1)) };
            length = (second == 0).then_some(first);
            at += 2 + usize::from(length.is_some());
        }
        length
    }
}
