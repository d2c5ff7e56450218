//! Tells the program's string literals, which cannot change, from its buffers.

use std::ffi::c_char;
use std::{ptr, slice};

#[cfg(target_pointer_width = "32")]
type Segment = libc::Elf32_Phdr;
#[cfg(target_pointer_width = "64")]
type Segment = libc::Elf64_Phdr;

/// Whether `text` lies in a read-only segment of the main program, which is never unloaded.
pub fn is_literal(text: *const c_char) -> bool {
    // SAFETY: it only reads the auxiliary vector.
    let [start, count] = [libc::AT_PHDR, libc::AT_PHNUM].map(|key| unsafe { libc::getauxval(key) });
    if start == 0 {
        return false;
    }
    let first = ptr::with_exposed_provenance::<Segment>(start as usize);
    // SAFETY: the loader leaves this many program headers mapped there, for good.
    let segments = unsafe { slice::from_raw_parts(first, count as usize) };
    let Some(own) = segments.iter().find(|segment| segment.p_type == libc::PT_PHDR) else {
        return false;
    };
    let address = text.addr().wrapping_sub(start as usize).wrapping_add(own.p_vaddr as usize);
    segments.iter().any(|segment| {
        segment.p_type == libc::PT_LOAD
            && segment.p_flags & libc::PF_W == 0
            && address.wrapping_sub(segment.p_vaddr as usize) < segment.p_memsz as usize
    })
}
