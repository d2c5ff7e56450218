//! The untyped arguments of a call or a vector. This is the only file of the OpenVMS routines that
//! follows the caller's addresses.

use std::ffi::c_void;
use std::{ptr, slice};

use super::entry::REGISTERS;
use crate::boundary;
use crate::libcob::Statement;

/// Linux never maps the first page, so a smaller value is a number that was taken for an address.
const LOWEST_ADDRESS: usize = 4096;
/// The most that a descriptor, or the count of a vector, can say.
const WORD_MAX: usize = u16::MAX as usize;

/// `struct dsc$descriptor`
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Descriptor {
    pub length: u16,
    pub dtype: u8,
    pub class: u8,
    pub pointer: *mut u8,
}

impl Descriptor {
    pub const TEXT: u8 = 14;
    pub const FIXED: u8 = 1;
    pub const DYNAMIC: u8 = 2;
    pub const VARYING: u8 = 11;
}

/// How a call was made.
#[derive(Clone, Copy, PartialEq)]
pub enum Caller {
    /// C, through a macro that puts the number of arguments first.
    Macro,
    /// C, with a declaration of its own.
    C,
    /// gfortran, which passes a string's address, and its length after all the other arguments.
    Fortran,
    /// GnuCOBOL.
    Cobol,
}

/// A string, or room for one, in the caller's memory.
#[derive(Clone, Copy)]
pub struct Field {
    start: *mut u8,
    pub len: usize,
}

impl Field {
    fn new(start: usize, len: usize) -> Option<Self> {
        let start = if len == 0 { ptr::dangling_mut() } else { address(start)? };
        Some(Self { start, len })
    }

    pub fn bytes<'a>(self) -> &'a [u8] {
        // SAFETY: a field is made only from what `Slots` was promised.
        unsafe { slice::from_raw_parts(self.start, self.len) }
    }

    /// Lets `write` change it. A routine does so last, since a field may be an input as well.
    pub fn write<T>(self, write: impl FnOnce(&mut [u8]) -> T) -> T {
        // SAFETY: as above, and the routines write only to their output arguments.
        write(unsafe { slice::from_raw_parts_mut(self.start, self.len) })
    }
}

fn address<T>(value: usize) -> Option<*mut T> {
    (value >= LOWEST_ADDRESS).then(|| ptr::with_exposed_provenance_mut(value))
}

/// A run of pointer-sized arguments. Each is read only when it is asked for.
#[derive(Clone, Copy)]
pub struct Slots {
    pub caller: Caller,
    /// The first `in_registers` slots are here, and the others at `rest`.
    registers: *const usize,
    in_registers: usize,
    rest: *const usize,
    start: usize,
    end: Option<usize>,
    statement: Option<Statement>,
}

impl Slots {
    /// # Safety
    /// `registers` and `stack` are those of a call in progress. Each slot that the routine reads
    /// holds what the routine takes it for, as does whatever an address in it leads to.
    pub unsafe fn of_call(registers: *const usize, stack: *const usize, caller: Caller) -> Self {
        let statement = (caller == Caller::Cobol).then(Statement::current).flatten();
        let end = statement.map(|statement| statement.count);
        let in_registers = REGISTERS;
        let all = Self { caller, registers, in_registers, rest: stack, start: 0, end, statement };
        match caller {
            Caller::Macro => all.skip(1).take(all.longword(0).unwrap_or(0) as usize),
            _ => all,
        }
    }

    /// The vector whose address is at `position`. In any language, its strings are descriptors.
    pub fn vector(self, position: usize) -> Option<Self> {
        Some(Self {
            caller: Caller::C,
            in_registers: 0,
            rest: self.address::<usize>(position)?,
            start: 0,
            end: None,
            statement: None,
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
        if position >= self.count().unwrap_or(WORD_MAX) {
            return None;
        }
        let at = self.start + position;
        // SAFETY: `of_call` was promised this slot.
        Some(unsafe {
            match at.checked_sub(self.in_registers) {
                Some(at) => self.rest.add(at).read_unaligned(),
                None => self.registers.add(at).read(),
            }
        })
    }

    /// A 32-bit value. The rest of its slot may hold anything.
    pub fn longword(self, position: usize) -> Option<u32> {
        self.value(position).map(|value| value as u32)
    }

    /// An address, unless it is omitted.
    pub fn address<T>(self, position: usize) -> Option<*mut T> {
        address(self.value(position)?)
    }

    /// What is passed by reference. Every bit pattern must be a `T`.
    pub fn load<T: Copy>(self, position: usize) -> Option<T> {
        // SAFETY: `of_call` was promised what the address leads to.
        self.address::<T>(position).map(|place| unsafe { place.read_unaligned() })
    }

    /// Gives a result, unless its argument is omitted.
    pub fn store<T>(self, position: usize, value: T) {
        // SAFETY: `of_call` was promised what the address leads to.
        unsafe { boundary::store(self.address(position).unwrap_or_default(), value) };
    }

    /// `len` bytes, passed by reference.
    pub fn data(self, position: usize, len: usize) -> Option<Field> {
        Field::new(self.value(position)?, len)
    }

    /// A string that ends in NUL, without it.
    pub fn terminated(self, position: usize) -> Option<Field> {
        // SAFETY: `of_call` was promised what the address leads to.
        self.data(position, unsafe { libc::strlen(self.address(position)?) })
    }

    /// A FORTRAN string, whose length is the hidden argument `length`.
    pub fn character(self, position: usize, length: usize) -> Option<Field> {
        // A larger value is not a length: the call has other arguments than it should.
        self.data(position, Some(length).filter(|&length| length <= WORD_MAX)?)
    }

    /// A string that OpenVMS passes by descriptor. `hidden` is where FORTRAN has its length.
    pub fn string(self, position: usize, hidden: usize) -> Option<Field> {
        let start = self.address::<u8>(position)?;
        if self.caller == Caller::Fortran {
            return self.character(position, self.value(hidden)?);
        }
        let item = self.statement.and_then(|statement| statement.item(self.start + position));
        let Some(item) = item.filter(|item| item.start == start) else {
            let descriptor: Descriptor = self.load(position)?;
            return Field::new(descriptor.pointer.expose_provenance(), descriptor.length.into());
        };
        let field = self.data(position, item.size.min(WORD_MAX))?;
        // A descriptor that a COBOL program laid out itself, with or without padding.
        match (field.bytes(), field.bytes().last_chunk()) {
            (&[a, b, 0 | Descriptor::TEXT, 0..=Descriptor::DYNAMIC, ..], Some(&pointer))
                if item.is_group && matches!(item.size, 12 | 16) =>
            {
                Field::new(usize::from_ne_bytes(pointer), u16::from_ne_bytes([a, b]).into())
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
        Field::new(string.pointer.expose_provenance(), 2 + usize::from(string.length))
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
        Field::new(pointer.expose_provenance(), length.into())
    }

    /// Calls the routine at `position` with `line` and `parameter`, and returns its status.
    pub fn call_back(self, position: usize, line: &mut [u8], parameter: usize) -> Option<u32> {
        type Routine = unsafe extern "C" fn(*mut c_void, usize, usize) -> u32;
        let (pointer, length) = (line.as_mut_ptr(), line.len().try_into().ok()?);
        let mut descriptor =
            Descriptor { length, dtype: Descriptor::TEXT, class: Descriptor::FIXED, pointer };
        let string = match self.caller {
            Caller::Fortran => pointer.cast(),
            _ => (&raw mut descriptor).cast(),
        };
        // SAFETY: `of_call` was promised a routine of the caller's language. The third argument is
        // FORTRAN's hidden length; it is in a register, where other routines do not look.
        Some(unsafe {
            let routine: Routine = std::mem::transmute(self.address::<c_void>(position)?);
            routine(string, parameter, length.into())
        })
    }
}
