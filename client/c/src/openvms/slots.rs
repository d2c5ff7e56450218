//! The untyped arguments of a call or a vector. This is the only file of the OpenVMS routines that
//! decides to follow a caller's address.

use std::ffi::c_void;
use std::ops::Range;
use std::ptr;

use super::counted::Counted;
use super::field::{Descriptor, Field};
use super::frame::Frame;
use super::mappings::{self, Access, PAGE};
use crate::boundary;
use crate::libcob::{Item, Statement};

/// The most that a descriptor, or the count of a vector, can say.
pub const WORD_MAX: usize = u16::MAX as usize;

/// How a call was made.
#[derive(Clone, Copy, PartialEq)]
pub enum Caller {
    /// C, through a macro that puts the number of arguments first, with the bits of a vector's
    /// slot in the upper half of that `int`.
    Macro,
    /// C, with a declaration of its own.
    C,
    /// gfortran, which passes a string's address, and its length after all the other arguments.
    Fortran,
    /// GnuCOBOL.
    Cobol,
}

/// The size of a vector's slots.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    /// 32 bits, as on OpenVMS. No address fits.
    Narrow,
    Wide,
}

impl Width {
    /// Smaller elements are the parts of a 32-bit slot.
    pub fn of_bits(bits: usize) -> Option<Self> {
        match bits {
            1..=32 => Some(Self::Narrow),
            64 => Some(Self::Wide),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Source {
    Frame(Frame),
    Counted(Counted),
    Vector(*const u8, Width),
}

/// A run of arguments. Each is read only when it is asked for.
#[derive(Clone, Copy)]
pub struct Slots {
    pub caller: Caller,
    /// What the call says of its vector or list.
    pub width: Option<Width>,
    source: Source,
    start: usize,
    end: Option<usize>,
    statement: Option<Statement>,
    /// Whether the caller said how many arguments there are, or how wide a vector's slots are.
    is_vouched_for: bool,
    /// Whether each address is checked before it is used.
    is_guess: bool,
}

impl Slots {
    /// # Safety
    /// Each slot that the routine reads holds what the routine takes it for, as does whatever an
    /// address in it leads to. That need not hold of what it reads after [`Slots::guessed`].
    pub unsafe fn of_call(frame: Frame, caller: Caller) -> Self {
        let statement = (caller == Caller::Cobol).then(Statement::current).flatten();
        // SAFETY: the caller's promise.
        let counted = (caller == Caller::Fortran).then(|| unsafe { Counted::of(frame) }).flatten();
        let (start, count, bits) = match (caller, counted) {
            (Caller::Macro, _) => {
                // SAFETY: it is in a register.
                let first = unsafe { frame.word(0) } as u32 as usize;
                (1, Some(first & WORD_MAX), first >> 16)
            }
            (_, Some(it)) if it.is_in_step() => (0, Some(it.count), it.slot_bits as usize),
            (_, Some(_)) => (0, Some(0), 0),
            _ => (0, statement.map(|statement| statement.count), 0),
        };
        Self {
            caller,
            width: Width::of_bits(bits),
            source: counted.map_or(Source::Frame(frame), Source::Counted),
            start,
            end: count.map(|count| start + count),
            statement,
            is_vouched_for: count.is_some(),
            is_guess: false,
        }
    }

    /// Whether the call has arguments that cannot be found. It then shows none.
    pub fn is_out_of_step(self) -> bool {
        matches!(self.source, Source::Counted(it) if !it.is_in_step())
    }

    /// Whether this is FORTRAN with no count, whose hidden lengths begin where these slots end.
    pub fn is_plain_fortran(self) -> bool {
        self.caller == Caller::Fortran && !self.is_vouched_for
    }

    /// The same, for reading arguments that a call with no count may not have passed.
    pub fn guessed(self) -> Self {
        Self { is_guess: !self.is_vouched_for, ..self }
    }

    /// Ends a plain FORTRAN call that has a string, and whose last arguments are the `optional`
    /// addresses. The string's length is in the place of the first that was left out.
    pub fn ended_by_length(self, optional: Range<usize>) -> Self {
        if !self.is_plain_fortran() {
            return self;
        }
        let is_length = |&at: &usize| matches!(self.value(at), Some(1..=WORD_MAX));
        self.take(optional.clone().find(is_length).unwrap_or(optional.end))
    }

    /// The vector whose address is at `position`. In any language, its strings are descriptors.
    pub fn vector(self, position: usize, width: Width) -> Option<Self> {
        // FORTRAN makes it easy to give the address of the text itself.
        let is_vouched_for = self.width.is_some() && self.caller != Caller::Fortran;
        Some(Self {
            caller: Caller::C,
            source: Source::Vector(self.address(position, 1, Access::Read)?, width),
            start: 0,
            end: None,
            statement: None,
            is_vouched_for,
            is_guess: !is_vouched_for,
            ..self
        })
    }

    /// How many there are, if that is known.
    pub fn count(self) -> Option<usize> {
        self.end.map(|end| end.saturating_sub(self.start))
    }

    pub fn skip(self, count: usize) -> Self {
        Self { start: self.start + count, ..self }
    }

    pub fn take(self, count: usize) -> Self {
        Self { end: Some(self.start + self.count().unwrap_or(count).min(count)), ..self }
    }

    pub fn value(self, position: usize) -> Option<usize> {
        (position < self.count().unwrap_or(WORD_MAX)).then(|| self.at(self.start + position))?
    }

    #[inline(never)]
    fn at(&self, at: usize) -> Option<usize> {
        // SAFETY: `of_call` was promised this slot.
        unsafe {
            match self.source {
                Source::Frame(frame) => Some(frame.word(at)),
                Source::Counted(counted) => counted.value(at),
                Source::Vector(first, Width::Wide) => {
                    Some(first.cast::<usize>().add(at).read_unaligned())
                }
                // OpenVMS extends the sign too.
                Source::Vector(first, Width::Narrow) => {
                    Some(first.cast::<i32>().add(at).read_unaligned() as usize)
                }
            }
        }
    }

    /// A 32-bit value. The rest of its slot may hold anything.
    pub fn longword(self, position: usize) -> Option<u32> {
        self.value(position).map(|value| value as u32)
    }

    /// Whether there is an address at `position`, and not an omitted argument.
    pub fn has(self, position: usize, access: Access) -> bool {
        self.address(position, 1, access).is_some()
    }

    fn address(self, position: usize, size: usize, access: Access) -> Option<*mut u8> {
        self.reach(self.value(position)?, size, access)
    }

    #[inline(never)]
    fn reach(&self, address: usize, size: usize, access: Access) -> Option<*mut u8> {
        // Linux never maps the first page, so a smaller value is a number.
        let is_address = address >= PAGE
            && !matches!(self.source, Source::Vector(_, Width::Narrow))
            && (!self.is_guess || mappings::extent(address, size, access) == size);
        is_address.then(|| ptr::with_exposed_provenance_mut(address))
    }

    fn field(self, address: usize, len: usize) -> Option<Field> {
        if len == 0 {
            return Some(Field::EMPTY);
        }
        // SAFETY: `of_call` was promised what the address leads to, or it has been checked.
        Some(unsafe { Field::new(self.reach(address, len, Access::Read)?, len) })
    }

    /// What is passed by reference. Every bit pattern must be a `T`.
    pub fn load<T: Copy>(self, position: usize) -> Option<T> {
        let place = self.address(position, size_of::<T>(), Access::Read)?;
        // SAFETY: `of_call` was promised what the address leads to, or it has been checked.
        Some(unsafe { place.cast::<T>().read_unaligned() })
    }

    /// Gives a result, unless its argument is omitted.
    pub fn store<T>(self, position: usize, value: T) {
        let place = self.address(position, size_of::<T>(), Access::Write).unwrap_or_default();
        // SAFETY: `of_call` was promised what the address leads to, or it has been checked.
        unsafe { boundary::store(place.cast(), value) };
    }

    /// `len` bytes, passed by reference.
    pub fn data(self, position: usize, len: usize) -> Option<Field> {
        self.field(self.value(position)?, len)
    }

    /// `len` bytes, passed by reference, of which the caller promises only the first.
    pub fn data_if_there(self, position: usize, len: usize) -> Option<Field> {
        let is_guess = self.is_guess || self.value(position)? % PAGE + len > PAGE;
        Self { is_guess, ..self }.data(position, len)
    }

    /// A string that ends in NUL, without it.
    pub fn terminated(self, position: usize) -> Option<Field> {
        let start = self.address(position, 1, Access::Read)?;
        // SAFETY: the string's first page can be read, and so can what the other calls allow.
        let within =
            |limit| Some(unsafe { libc::strnlen(start.cast(), limit) }).filter(|n| *n < limit);
        // With no count, it may be no such string. A FORTRAN literal has no NUL.
        let len = within(PAGE - start.addr() % PAGE).or_else(|| match self.is_vouched_for {
            true => within(isize::MAX as usize),
            false => within(mappings::extent(start.addr(), 1 << 30, Access::Read)),
        })?;
        // SAFETY: those bytes have just been read.
        Some(unsafe { Field::new(start, len) })
    }

    /// The hidden length that plain FORTRAN passes after `earlier` others.
    pub fn hidden_length(self, earlier: usize) -> Option<usize> {
        // A larger value is not a length: the call has other arguments than it should.
        self.at(self.end? + earlier).filter(|&length| length <= WORD_MAX)
    }

    /// The length of a CHARACTER argument that follows `earlier` others.
    fn character_length(self, position: usize, earlier: usize) -> Option<usize> {
        match self.source {
            Source::Counted(counted) => Some(counted.length(self.start + position)?.min(WORD_MAX)),
            _ => self.hidden_length(earlier),
        }
    }

    /// The COBOL item that is passed by reference or by content.
    pub fn item(self, position: usize) -> Option<Item> {
        let (statement, start) = (self.statement?, self.address(position, 1, Access::Read)?);
        statement.item(self.start + position).filter(|item| item.start == start)
    }

    /// A string that OpenVMS passes by descriptor, and that follows `earlier` others in the call.
    pub fn string(self, position: usize, earlier: usize) -> Option<Field> {
        if self.caller == Caller::Fortran {
            let start = self.value(position).filter(|&start| start >= PAGE)?;
            return self.field(start, self.character_length(position, earlier)?);
        }
        let Some(item) = self.item(position) else {
            let descriptor: Descriptor = self.load(position)?;
            return self.field(descriptor.pointer.expose_provenance(), descriptor.length.into());
        };
        let field = self.data(position, item.size.min(WORD_MAX))?;
        // A descriptor that a COBOL program laid out itself, with or without padding.
        match (field.bytes(), field.bytes().last_chunk()) {
            (&[a, b, 0 | Descriptor::TEXT, 0..=Descriptor::DYNAMIC, ..], Some(&pointer))
                if item.is_group && matches!(item.size, 12 | 16) =>
            {
                self.field(usize::from_ne_bytes(pointer), u16::from_ne_bytes([a, b]).into())
            }
            _ => Some(field),
        }
    }

    /// The descriptor itself, in the one language where its class can be other than fixed.
    pub fn descriptor(self, position: usize) -> Option<Descriptor> {
        matches!(self.caller, Caller::C | Caller::Macro).then(|| self.load(position))?
    }

    /// The varying string at `position`: a word for its current length, and room for its text.
    pub fn varying(self, position: usize) -> Option<Field> {
        let string = self.descriptor(position).filter(|it| it.class == Descriptor::VARYING)?;
        self.field(string.pointer.expose_provenance(), 2 + usize::from(string.length))
    }

    /// Gives the dynamic string at `position` room for just `length` bytes.
    pub fn resize(self, position: usize, length: u16) -> Option<Field> {
        let old = self.descriptor(position).filter(|old| old.class == Descriptor::DYNAMIC)?;
        let pointer = match length {
            0 => ptr::null_mut(),
            // SAFETY: any size may be asked for.
            _ => ptr::NonNull::new(unsafe { libc::calloc(length.into(), 1) })?.as_ptr().cast(),
        };
        // SAFETY: only this function gives a dynamic descriptor its memory.
        unsafe { libc::free(old.pointer.cast::<c_void>()) };
        self.store(position, Descriptor { length, pointer, ..old });
        self.field(pointer.expose_provenance(), length.into())
    }

    /// Calls the routine at `position` with `line` and the argument at `parameter`, and returns its
    /// status.
    pub fn call_back(self, position: usize, line: &mut [u8], parameter: usize) -> Option<u32> {
        type Routine = unsafe extern "C" fn(*mut c_void, usize, usize, usize) -> u32;
        let (pointer, length) = (line.as_mut_ptr(), line.len().try_into().ok()?);
        let mut descriptor =
            Descriptor { length, dtype: Descriptor::TEXT, class: Descriptor::FIXED, pointer };
        let string = match self.caller {
            Caller::Fortran => pointer.cast(),
            _ => (&raw mut descriptor).cast(),
        };
        let given = self.value(parameter).unwrap_or(0);
        let (second, its_length) = match self.source {
            // A routine that is given no parameter may have no dummy for one, and then this is
            // where the line's length belongs.
            Source::Counted(counted) if counted.is_omitted(parameter) => (length.into(), None),
            Source::Counted(counted) => (given, counted.length(parameter)),
            _ => (given, None),
        };
        let routine = self.address(position, 1, Access::Execute)?;
        // SAFETY: `of_call` was promised a routine of the caller's language; a guess is known only to
        // be executable. The last two arguments are FORTRAN's hidden lengths. They are in registers,
        // where other routines do not look.
        Some(unsafe {
            let routine: Routine = std::mem::transmute(routine);
            routine(string, second, length.into(), its_length.unwrap_or(0))
        })
    }
}
