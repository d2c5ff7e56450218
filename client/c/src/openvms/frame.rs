//! Where the arguments of a call in progress are.

#[cfg(target_arch = "x86_64")]
const REGISTERS: usize = 6;
#[cfg(target_arch = "aarch64")]
const REGISTERS: usize = 8;

/// The saved argument registers, and the arguments on the stack.
#[derive(Clone, Copy)]
pub struct Frame {
    registers: *const usize,
    stack: *const usize,
}

impl Frame {
    /// # Safety
    /// `registers` and `stack` are those of a call in progress, which outlasts the result.
    pub unsafe fn new(registers: *const usize, stack: *const usize) -> Self {
        Self { registers, stack }
    }

    /// # Safety
    /// The call has that many arguments, or the stack above it has at least that many words.
    pub unsafe fn word(self, at: usize) -> usize {
        // SAFETY: the promises of `new` and of this function.
        unsafe {
            match at.checked_sub(REGISTERS) {
                Some(at) => self.stack.add(at).read(),
                None => self.registers.add(at).read(),
            }
        }
    }
}
