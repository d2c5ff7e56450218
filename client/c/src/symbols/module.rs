//! A loaded program or shared library, as its program headers describe it.
//!
//! An *offset* is an address as the linker saw it, before the loader added the module's bias.

use std::ffi::{CStr, c_int, c_void};
use std::ops::Range;
use std::{iter, ptr, slice};

use libc::{Elf64_Phdr, Elf64_Rela, Elf64_Sym, dl_phdr_info};

use crate::boundary::guard;

pub const SHN_ABS: u16 = 0xFFF1;
const DT_HASH: u64 = 4;
const DT_STRTAB: u64 = 5;
const DT_SYMTAB: u64 = 6;
const DT_RELA: u64 = 7;
const DT_RELASZ: u64 = 8;
const DT_STRSZ: u64 = 10;
const DT_INIT: u64 = 12;
const DT_RELRSZ: u64 = 35;
const DT_RELR: u64 = 36;
const DT_GNU_HASH: u64 = 0x6FFF_FEF5;

/// Good only while the module stays loaded. It does during its constructors, and no module is
/// unloaded while the loader runs those of another.
#[derive(Clone, Copy)]
pub struct Module {
    /// What the loader added to every offset.
    pub bias: usize,
    /// Its path, which is empty for the program.
    pub path: &'static CStr,
    headers: &'static [Elf64_Phdr],
    /// The offset before which it has only its headers, its notes and the loader's tables.
    content: u64,
}

/// # Safety
/// Any bytes are a value of the type.
pub unsafe trait Plain {}
macro_rules! plain {
    // SAFETY: each is made of integers.
    ($($type:ty),+) => { $(unsafe impl Plain for $type {})+ };
}
plain!(u8, u32, u64, [u64; 2], Elf64_Rela, Elf64_Sym);

impl Module {
    /// The first module for which `wanted` is true. It runs under the loader's lock.
    pub fn find<F: FnMut(Self) -> bool>(mut wanted: F) -> Option<Self> {
        type Search<'a> = (&'a mut dyn FnMut(Module) -> bool, Option<Module>);
        unsafe extern "C" fn visit(info: *mut dl_phdr_info, _: usize, data: *mut c_void) -> c_int {
            guard(1, || {
                // SAFETY: the loader describes a module, and passes on the pointer to the search.
                let (module, (wanted, found)) =
                    unsafe { (Module::new(&*info), &mut *data.cast::<Search<'_>>()) };
                *found = module.filter(|&module| wanted(module));
                found.is_some().into()
            })
        }
        let mut search: Search<'_> = (&mut wanted, None);
        // SAFETY: the search outlives the call.
        unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
        search.1
    }

    /// The module that has this address.
    pub fn around(address: *const c_void) -> Option<Self> {
        Self::find(|it| it.segment(address.addr().wrapping_sub(it.bias) as u64, 1).is_some())
    }

    /// # Safety
    /// `info` is from the loader.
    unsafe fn new(info: &dl_phdr_info) -> Option<Self> {
        if info.dlpi_phdr.is_null() || info.dlpi_name.is_null() {
            return None;
        }
        // SAFETY: the caller's promise.
        let (headers, path) = unsafe {
            (
                slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()),
                CStr::from_ptr(info.dlpi_name),
            )
        };
        let module = Self { bias: info.dlpi_addr as usize, path, headers, content: 0 };
        let first = |tag| module.offset(tag).unwrap_or(0);
        Some(Self { content: first(DT_RELA).min(first(DT_INIT)), ..module })
    }

    /// Its program headers of one type.
    pub fn headers(self, kind: u32) -> impl Iterator<Item = &'static Elf64_Phdr> {
        self.headers.iter().filter(move |header| header.p_type == kind)
    }

    /// The loaded segment that has all these bytes.
    pub fn segment(self, offset: u64, size: u64) -> Option<&'static Elf64_Phdr> {
        let end = offset.checked_add(size)?;
        self.headers(libc::PT_LOAD).find(|it| extent(it).start <= offset && end <= extent(it).end)
    }

    /// Whether the module could have a true pointer to this offset: to its own first byte, to its
    /// code or data, or just past them.
    pub fn may_point_to(self, offset: i64) -> bool {
        let offset = offset as u64;
        !(1..self.content).contains(&offset) && self.segment(offset, 0).is_some()
    }

    /// The items at `offset`, or none if they cannot all be read. The program must not write them.
    pub fn array<T: Plain>(self, offset: u64, count: u64) -> &'static [T] {
        let first = ptr::with_exposed_provenance::<T>(self.bias.wrapping_add(offset as usize));
        let segment = self.segment(offset, count.saturating_mul(size_of::<T>() as u64));
        if segment.is_none_or(|it| it.p_flags & libc::PF_R == 0) || !first.is_aligned() {
            return &[];
        }
        // SAFETY: the loader mapped these bytes for reading, and any bytes are a `T`.
        unsafe { slice::from_raw_parts(first, count as usize) }
    }

    /// The contents of its notes of one owner and type.
    pub fn notes(self, owner: &[u8; 4], kind: u32) -> impl Iterator<Item = &'static [u32]> {
        let label = [4, kind, u32::from_le_bytes(*owner)];
        self.headers(libc::PT_NOTE).flat_map(move |header| {
            let mut rest = self.array::<u32>(header.p_vaddr, header.p_memsz / 4);
            let padded = move |size: usize| size.next_multiple_of(header.p_align.clamp(4, 8) as _);
            let notes = iter::from_fn(move || {
                let &[name_size, size, kind, name] = rest.first_chunk()?;
                let start = padded(12 + name_size as usize);
                let content = rest.get(start / 4..)?.get(..size as usize / 4)?;
                rest = rest.get(padded(start + size as usize) / 4..).unwrap_or_default();
                Some(([name_size, kind, name] == label).then_some(content))
            });
            notes.flatten()
        })
    }

    /// Whether gold may have linked it. Gold's own mark is not loaded, but it starts a module with
    /// its code, as other linkers for x86-64 no longer do.
    pub fn may_be_from_gold(self) -> bool {
        self.headers(libc::PT_LOAD).next().is_some_and(|first| first.p_flags & libc::PF_X != 0)
    }

    /// Whether it also has its symbols' names before their hash table, as only gold puts them.
    pub fn is_from_gold(self) -> bool {
        self.may_be_from_gold()
            && self.offset(DT_STRTAB) < self.offset(DT_GNU_HASH).or(self.offset(DT_HASH))
    }

    /// What the loader did to its data.
    pub fn relocations(self) -> &'static [Elf64_Rela] {
        let size = self.dynamic(DT_RELASZ).unwrap_or(0);
        self.table(DT_RELA, size / size_of::<Elf64_Rela>() as u64)
    }

    /// The offsets of the words to which the loader added the bias in place. An even entry of their
    /// table is an offset, and an odd one has a bit for each of the next 63 words.
    pub fn packed_relocations(self) -> impl Iterator<Item = u64> {
        let entries = self.table::<u64>(DT_RELR, self.dynamic(DT_RELRSZ).unwrap_or(0) / 8);
        let runs = entries.iter().scan(0, |next: &mut u64, &entry| {
            let (first, bits, words) =
                if entry & 1 == 0 { (entry, 1, 1) } else { (*next, entry >> 1, 63) };
            *next = first.wrapping_add(8 * words);
            let marked = (0..words).filter(move |word| bits >> word & 1 != 0);
            Some(marked.map(move |word| first.wrapping_add(8 * word)))
        });
        runs.flatten()
    }

    /// The symbols that it exports and imports, each with its name, in the order of their numbers.
    pub fn symbols(self) -> impl Iterator<Item = (&'static Elf64_Sym, Name)> + Clone {
        let names = self.table::<u8>(DT_STRTAB, self.dynamic(DT_STRSZ).unwrap_or(0));
        let symbols = self.table::<Elf64_Sym>(DT_SYMTAB, self.symbol_count().unwrap_or(0));
        symbols.iter().map(|it| (it, Name(names.get(it.st_name as usize..).unwrap_or_default())))
    }

    /// The values and names of the absolute symbols that it exports.
    pub fn constants(self) -> impl Iterator<Item = (i64, Name)> + Clone {
        let absolute = self.symbols().filter(|(it, _)| it.st_shndx == SHN_ABS);
        absolute.map(|(it, name)| (it.st_value as i64, name))
    }

    /// Only a hash table tells. In GNU's, the last symbol ends the chain of the highest bucket.
    fn symbol_count(self) -> Option<u64> {
        if let &[_, count] = self.table::<u32>(DT_HASH, 2) {
            return Some(count.into());
        }
        let [buckets, unhashed, filter] = self.table(DT_GNU_HASH, 3).first_chunk()?.map(widened);
        let start = self.offset(DT_GNU_HASH)? + 16 + 8 * filter;
        let mut last = widened(*self.array(start, buckets).iter().max()?);
        if last < unhashed {
            return Some(unhashed);
        }
        while self.array::<u32>(start + 4 * (buckets + last - unhashed), 1).first()? & 1 == 0 {
            last += 1;
        }
        Some(last + 1)
    }

    fn table<T: Plain>(self, tag: u64, count: u64) -> &'static [T] {
        self.offset(tag).map_or(&[], |offset| self.array(offset, count))
    }

    /// The loader adds the bias to some of these entries, and leaves others.
    fn offset(self, tag: u64) -> Option<u64> {
        self.dynamic(tag).map(|value| value.checked_sub(self.bias as u64).unwrap_or(value))
    }

    fn dynamic(self, wanted: u64) -> Option<u64> {
        let header = self.headers(libc::PT_DYNAMIC).next()?;
        let entries = self.array::<[u64; 2]>(header.p_vaddr, header.p_memsz / 16).iter();
        entries
            .take_while(|[tag, _]| *tag != 0)
            .find_map(|&[tag, it]| (tag == wanted).then_some(it))
    }
}

/// The offsets that a program header covers.
pub fn extent(header: &Elf64_Phdr) -> Range<u64> {
    header.p_vaddr..header.p_vaddr.saturating_add(header.p_memsz)
}

fn widened(number: u32) -> u64 {
    number.into()
}

/// A symbol's name: the string table from its first byte on. It is not measured until it is compared.
#[derive(Clone, Copy)]
pub struct Name(&'static [u8]);

impl Name {
    pub fn has(self, byte: u8) -> bool {
        self.0.iter().take_while(|&&it| it != 0).any(|&it| it == byte)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        iter::zip(self.0, other.0).find(|&(a, b)| a != b || *a == 0).is_some_and(|(a, b)| a == b)
    }
}
