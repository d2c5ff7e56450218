//! The sections and the symbol table of a relocatable ELF file.
//!
//! The `object` crate's higher-level writers hash and sort every name to share their endings. These
//! names are known to differ, so its encoder is used and they are written as they come.

use object::LittleEndian;
use object::elf::{self, SectionFlags, SectionType, SymbolInfo};
use object::write::elf::{Encoder, FileHeader, FileHeaderLayout, Rel, SectionHeader, Sym};

// The sections that every file starts with.
const STRINGS: u32 = 1;
const SYMBOLS: u32 = 2;

pub fn section(sh_type: SectionType, sh_flags: SectionFlags, sh_addralign: u64) -> SectionHeader {
    SectionHeader { sh_type, sh_flags, sh_addralign, ..SectionHeader::default() }
}

pub enum Place {
    Absolute(i32),
    /// The same, and not exported from the program or library.
    Hidden(i32),
    /// A section, from its start, and a size.
    Whole(u32, usize),
    Elsewhere,
}

/// The symbol table and its strings.
pub struct Names {
    encoder: Encoder<LittleEndian>,
    strings: Vec<u8>,
    rows: Vec<u8>,
    count: u32,
    locals: u32,
}

impl Names {
    pub fn new(encoder: Encoder<LittleEndian>) -> Self {
        let mut rows = Vec::new();
        encoder.null_symbol(&mut rows);
        Self { encoder, strings: vec![0], rows, count: 1, locals: 1 }
    }

    /// Gives the symbol's number. Local symbols must be added first.
    pub fn add(
        &mut self,
        name: &str,
        bind: elf::SymbolBind,
        kind: elf::SymbolType,
        place: Place,
    ) -> u32 {
        let (section, st_shndx, st_value, st_size) = match place {
            Place::Absolute(value) | Place::Hidden(value) => {
                (None, elf::SHN_ABS, i64::from(value) as u64, 0)
            }
            Place::Whole(section, size) => (Some(section), elf::SHN_UNDEF, 0, size as u64),
            Place::Elsewhere => (None, elf::SHN_UNDEF, 0, 0),
        };
        let visibility =
            if let Place::Hidden(_) = place { elf::STV_HIDDEN } else { elf::STV_DEFAULT };
        let symbol = Sym {
            section,
            st_name: self.strings.len() as u32,
            st_info: SymbolInfo::new(bind, kind),
            st_other: elf::SymbolOther::default().with_visibility(visibility),
            st_shndx,
            st_value,
            st_size,
        };
        self.encoder.symbol(&mut self.rows, &symbol);
        self.strings.extend_from_slice(name.as_bytes());
        self.strings.push(0);
        self.locals += u32::from(bind == elf::STB_LOCAL);
        self.count += 1;
        self.count - 1
    }
}

/// The file, section by section. Sections and symbols are known by their numbers.
pub struct Sections {
    encoder: Encoder<LittleEndian>,
    bytes: Vec<u8>,
    headers: Vec<SectionHeader>,
    names: Vec<u8>,
}

impl Sections {
    pub fn new(encoder: Encoder<LittleEndian>) -> Self {
        let bytes = vec![0; encoder.file_header_size() as usize];
        let mut file = Self { encoder, bytes, headers: Vec::new(), names: vec![0] };
        file.reserve(".strtab");
        file.reserve(".symtab");
        file
    }

    /// Numbers a section whose content comes later.
    pub fn reserve(&mut self, name: &str) -> u32 {
        let sh_name = self.names.len() as u32;
        self.names.extend(name.bytes().chain([0]));
        self.headers.push(SectionHeader { sh_name, ..SectionHeader::default() });
        self.headers.len() as u32
    }

    pub fn add(&mut self, name: &str, header: SectionHeader, content: &[u8]) -> u32 {
        let number = self.reserve(name);
        self.fill(number, header, content);
        number
    }

    fn fill(&mut self, number: u32, header: SectionHeader, content: &[u8]) {
        let (sh_offset, sh_size) = (self.align(header.sh_addralign), content.len() as u64);
        let reserved = &mut self.headers[number as usize - 1];
        *reserved = SectionHeader { sh_name: reserved.sh_name, sh_offset, sh_size, ..header };
        self.bytes.extend_from_slice(content);
    }

    fn align(&mut self, alignment: u64) -> u64 {
        self.bytes.resize(self.bytes.len().next_multiple_of(alignment as usize), 0);
        self.bytes.len() as u64
    }

    /// Adds the relocations of the section with this name and number.
    pub fn relocate(&mut self, name: &str, section: u32, all: impl Iterator<Item = Rel>) -> u32 {
        let mut content = Vec::new();
        all.for_each(|relocation| self.encoder.relocation(&mut content, true, &relocation));
        let header = self.encoder.relocation_section_header(true);
        let header = SectionHeader { sh_link: SYMBOLS, sh_info: section, ..header };
        self.add(&format!(".rela{name}"), header, &content)
    }

    /// Makes a reserved section the COMDAT group that is named after `symbol`.
    pub fn group(&mut self, number: u32, symbol: u32, members: &[u32]) {
        for &member in members {
            self.headers[member as usize - 1].sh_flags |= elf::SHF_GROUP;
        }
        let words = [elf::GRP_COMDAT.0].into_iter().chain(members.iter().copied());
        let header = section(elf::SHT_GROUP, SectionFlags(0), 4);
        let header = SectionHeader { sh_link: SYMBOLS, sh_info: symbol, sh_entsize: 4, ..header };
        self.fill(number, header, &words.flat_map(u32::to_le_bytes).collect::<Vec<_>>());
    }

    pub fn finish(
        mut self,
        symbols: &Names,
        e_machine: elf::Machine,
    ) -> object::write::Result<Vec<u8>> {
        let encoder = self.encoder;
        self.bytes.reserve(symbols.strings.len() + symbols.rows.len() + 4096);
        self.fill(STRINGS, encoder.strtab_section_header(), &symbols.strings);
        self.fill(SYMBOLS, encoder.symtab_section_header(STRINGS, symbols.locals), &symbols.rows);
        let shstrtab_index = self.reserve(".shstrtab");
        let names = std::mem::take(&mut self.names);
        self.fill(shstrtab_index, encoder.strtab_section_header(), &names);
        let layout = FileHeaderLayout {
            e_shoff: self.align(8),
            section_num: self.headers.len() as u32 + 1,
            shstrtab_index,
            ..FileHeaderLayout::default()
        };
        encoder.null_section_header(&mut self.bytes, &layout);
        self.headers.iter().for_each(|header| encoder.section_header(&mut self.bytes, header));
        let header = FileHeader { e_type: elf::ET_REL, e_machine, ..FileHeader::default() };
        encoder.file_header(&mut self.bytes.as_mut_slice(), &header, &layout)?;
        Ok(self.bytes)
    }
}
