//! The words of a module to which the loader added the load address.

use std::ptr;

use super::module::{Module, extent};

/// `R_X86_64_RELATIVE` or `R_AARCH64_RELATIVE`
const RELATIVE: u64 = if cfg!(target_arch = "x86_64") { 8 } else { 1027 };

#[derive(Clone, Copy)]
pub struct Word {
    offset: u64,
    /// What the linker gave it.
    pub value: i64,
}

impl Word {
    /// Whether it is where GNU ld puts the global offset table: in RELRO, after the dynamic section.
    pub fn is_in_got(self, module: Module) -> bool {
        module.headers(libc::PT_DYNAMIC).any(|it| it.p_vaddr < self.offset)
            && module.headers(libc::PT_GNU_RELRO).all(|it| self.offset < extent(it).end)
    }
}

pub fn relocated(module: Module) -> impl Iterator<Item = Word> {
    let relative = module.relocations().iter().filter(|it| it.r_info == RELATIVE);
    // One of these that is mended already comes out far below any symbol.
    let packed = module.packed_relocations().filter_map(move |offset| {
        // SAFETY: the word is in a readable segment. If the program has written it since, it is
        // no symbol's value.
        let word = unsafe { data_word(module, offset)?.read_unaligned() };
        Some(Word { offset, value: word.wrapping_sub(module.bias as i64) })
    });
    relative.map(|it| Word { offset: it.r_offset, value: it.r_addend }).chain(packed)
}

/// The word at `offset`, if it is in a segment that can be read and written.
fn data_word(module: Module, offset: u64) -> Option<*mut i64> {
    let both = libc::PF_R | libc::PF_W;
    module.segment(offset, 8).filter(|it| it.p_flags & both == both)?;
    Some(ptr::with_exposed_provenance_mut(module.bias.wrapping_add(offset as usize)))
}

/// Takes the load address off each word that has a symbol's value and cannot be a pointer. Gives
/// the value of one that could not be written.
pub fn restore(module: Module, is_symbol: impl Fn(i64) -> bool) -> Option<i64> {
    let moved =
        relocated(module).filter(|it| is_symbol(it.value) && !module.may_point_to(it.value));
    moved.fold(None, |failed, word| if write(module, word) { failed } else { Some(word.value) })
}

fn write(module: Module, Word { offset, value }: Word) -> bool {
    let Some(word) = data_word(module, offset) else { return false };
    let address = word.addr();
    // SAFETY: the word is in a readable segment, and the module's code has not begun to run.
    if unsafe { word.read_unaligned() } != value.wrapping_add(module.bias as i64) {
        return true;
    }

    // The loader has made the pages of RELRO read-only, apart from a last one that is only part full.
    // SAFETY: this call has no conditions.
    let page_size = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    let page = |address: usize| address & !(page_size - 1);
    let at = |offset: u64| page(module.bias.wrapping_add(offset as usize));
    let protect = |access| {
        module.headers(libc::PT_GNU_RELRO).map(extent).all(|relro| {
            let start = at(relro.start).max(page(address));
            let end = at(relro.end).min(page(address + 7) + page_size);
            // SAFETY: the pages are the module's, and they stay readable.
            start >= end || unsafe { libc::mprotect(start as _, end - start, access) } == 0
        })
    };
    let is_writable = protect(libc::PROT_READ | libc::PROT_WRITE);
    if is_writable {
        // SAFETY: as for reading it, and its pages can now be written.
        unsafe { word.write_unaligned(value) };
    }
    protect(libc::PROT_READ);
    is_writable
}
