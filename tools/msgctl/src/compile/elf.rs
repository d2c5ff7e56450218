//! The message object: absolute symbols, and a constructor that hands the table to libmsgd.
//!
//! The `object` crate's higher-level writers hash and sort every name to share their endings. These
//! names are known to differ, so its encoder is used and they are written as they come.

use object::LittleEndian;
use object::elf::{self, SectionFlags, SectionType, SymbolInfo};
use object::write::elf::{Encoder, FileHeader, FileHeaderLayout, Rel, SectionHeader, Sym};

use super::target::{Referent, Target};

// Sections are numbered in the order that `write` adds them. The last five come only with a table.
const STRINGS: u32 = 1;
const SYMBOLS: u32 = 2;
const TABLE: u32 = 6;
const CODE: u32 = 7;
const INIT_ARRAY: u32 = 9;

// Likewise the first symbols, after the file's.
const TABLE_SYMBOL: u32 = 2;
const CONSTRUCTOR_SYMBOL: u32 = 3;

/// What goes into an object.
pub struct Module<'a> {
    /// The name that the linker's messages and maps show.
    pub name: &'a str,
    /// The source's `.IDENT`, or nothing.
    pub ident: &'a str,
    pub table: Option<&'a [u8]>,
}

/// Writes the object. `symbols` are in capitals, and differ from one another.
pub fn write<'s>(
    target: Target,
    module: &Module<'_>,
    symbols: impl Iterator<Item = (&'s str, i32)>,
) -> object::write::Result<Vec<u8>> {
    let encoder = Encoder::new(LittleEndian, true, target.machine());
    let linking = module.table.map(|table| (table, target.constructor(table.len() as u32)));

    let mut names = Names::new(encoder);
    names.add(module.name, elf::STB_LOCAL, elf::STT_FILE, Place::Absolute(0));
    if let Some((table, constructor)) = &linking {
        let code = Place::Whole(CODE, constructor.code.len());
        names.add("msgd_table", elf::STB_LOCAL, elf::STT_OBJECT, Place::Whole(TABLE, table.len()));
        names.add("msgd_link_table", elf::STB_LOCAL, elf::STT_FUNC, code);
        if target == Target::Aarch64 {
            // The ABI's mark for the start of instructions.
            names.add("$x", elf::STB_LOCAL, elf::STT_NOTYPE, Place::Whole(CODE, 0));
        }
    }
    let first_global = names.count;
    if linking.is_some() {
        names.add("msgd_link", elf::STB_GLOBAL, elf::STT_NOTYPE, Place::Elsewhere);
    }
    let mut fortran = String::new();
    for (name, value) in symbols {
        names.add(name, elf::STB_GLOBAL, elf::STT_NOTYPE, Place::Absolute(value));
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            fortran.clear();
            fortran.extend([name, "_"]);
            fortran.make_ascii_lowercase();
            names.add(&fortran, elf::STB_GLOBAL, elf::STT_NOTYPE, Place::Absolute(value));
        }
    }

    let size = names.strings.len() + names.rows.len() + module.table.map_or(0, <[u8]>::len);
    let mut file = Sections::new(encoder, size);
    file.add(".strtab", encoder.strtab_section_header(), &names.strings);
    file.add(".symtab", encoder.symtab_section_header(STRINGS, first_global), &names.rows);
    // Without this empty section the linker would make the program's stack executable.
    file.add(".note.GNU-stack", section(elf::SHT_PROGBITS, SectionFlags(0), 1), &[]);
    let note = section(elf::SHT_NOTE, elf::SHF_ALLOC, 8);
    file.add(".note.gnu.property", note, &target.property_note());
    let comment = section(elf::SHT_PROGBITS, elf::SHF_MERGE | elf::SHF_STRINGS, 1);
    let version = format!("msgctl: {} {}", module.name, module.ident);
    let version = [version.trim_end().as_bytes(), b"\0"].concat();
    file.add(".comment", SectionHeader { sh_entsize: 1, ..comment }, &version);

    if let Some((table, constructor)) = &linking {
        file.add(".rodata.msgd", section(elf::SHT_PROGBITS, elf::SHF_ALLOC, 8), table);
        let text = section(elf::SHT_PROGBITS, elf::SHF_ALLOC | elf::SHF_EXECINSTR, 16);
        file.add(".text", text, &constructor.code);
        let calls =
            constructor.relocations.iter().map(|&(r_offset, r_type, referent, r_addend)| {
                let r_sym = match referent {
                    Referent::Table => TABLE_SYMBOL,
                    Referent::Link => first_global,
                };
                Rel { r_offset, r_sym, r_type, r_addend }
            });
        file.relocate(".rela.text", CODE, calls);
        // The first priority that programs may use, so that their own constructors find the table.
        let array = section(elf::SHT_INIT_ARRAY, elf::SHF_ALLOC | elf::SHF_WRITE, 8);
        file.add(".init_array.00101", SectionHeader { sh_entsize: 8, ..array }, &[0; 8]);
        let entry =
            Rel { r_offset: 0, r_sym: CONSTRUCTOR_SYMBOL, r_type: target.address(), r_addend: 0 };
        file.relocate(".rela.init_array.00101", INIT_ARRAY, [entry].into_iter());
    }
    file.finish(target.machine())
}

fn section(sh_type: SectionType, sh_flags: SectionFlags, sh_addralign: u64) -> SectionHeader {
    SectionHeader { sh_type, sh_flags, sh_addralign, ..SectionHeader::default() }
}

enum Place {
    Absolute(i32),
    /// A section, from its start, and a size.
    Whole(u32, usize),
    Elsewhere,
}

/// The symbol table and its strings.
struct Names {
    encoder: Encoder<LittleEndian>,
    strings: Vec<u8>,
    rows: Vec<u8>,
    count: u32,
}

impl Names {
    fn new(encoder: Encoder<LittleEndian>) -> Self {
        let mut rows = Vec::new();
        encoder.null_symbol(&mut rows);
        Self { encoder, strings: vec![0], rows, count: 1 }
    }

    fn add(&mut self, name: &str, bind: elf::SymbolBind, kind: elf::SymbolType, place: Place) {
        let (section, st_shndx, st_value, st_size) = match place {
            Place::Absolute(value) => (None, elf::SHN_ABS, i64::from(value) as u64, 0),
            Place::Whole(section, size) => (Some(section), elf::SHN_UNDEF, 0, size as u64),
            Place::Elsewhere => (None, elf::SHN_UNDEF, 0, 0),
        };
        let symbol = Sym {
            section,
            st_name: self.strings.len() as u32,
            st_info: SymbolInfo::new(bind, kind),
            st_other: elf::SymbolOther::default(),
            st_shndx,
            st_value,
            st_size,
        };
        self.encoder.symbol(&mut self.rows, &symbol);
        self.strings.extend_from_slice(name.as_bytes());
        self.strings.push(0);
        self.count += 1;
    }
}

/// The file, section by section.
struct Sections {
    encoder: Encoder<LittleEndian>,
    bytes: Vec<u8>,
    headers: Vec<SectionHeader>,
    names: Vec<u8>,
}

impl Sections {
    fn new(encoder: Encoder<LittleEndian>, size: usize) -> Self {
        let mut bytes = Vec::with_capacity(size + 4096);
        bytes.resize(encoder.file_header_size() as usize, 0);
        Self { encoder, bytes, headers: Vec::new(), names: b"\0.shstrtab\0".to_vec() }
    }

    fn add(&mut self, name: &str, header: SectionHeader, content: &[u8]) {
        let sh_name = self.names.len() as u32;
        self.names.extend(name.bytes().chain([0]));
        self.place(SectionHeader { sh_name, ..header }, content);
    }

    fn place(&mut self, header: SectionHeader, content: &[u8]) {
        let sh_offset = self.align(header.sh_addralign);
        self.headers.push(SectionHeader { sh_offset, sh_size: content.len() as u64, ..header });
        self.bytes.extend_from_slice(content);
    }

    fn align(&mut self, alignment: u64) -> u64 {
        self.bytes.resize(self.bytes.len().next_multiple_of(alignment as usize), 0);
        self.bytes.len() as u64
    }

    fn relocate(&mut self, name: &str, section: u32, relocations: impl Iterator<Item = Rel>) {
        let mut content = Vec::new();
        relocations.for_each(|relocation| self.encoder.relocation(&mut content, true, &relocation));
        let header = self.encoder.relocation_section_header(true);
        self.add(name, SectionHeader { sh_link: SYMBOLS, sh_info: section, ..header }, &content);
    }

    fn finish(mut self, e_machine: elf::Machine) -> object::write::Result<Vec<u8>> {
        let (encoder, names) = (self.encoder, std::mem::take(&mut self.names));
        self.place(SectionHeader { sh_name: 1, ..encoder.strtab_section_header() }, &names);
        let layout = FileHeaderLayout {
            e_shoff: self.align(8),
            section_num: self.headers.len() as u32 + 1,
            shstrtab_index: self.headers.len() as u32,
            ..FileHeaderLayout::default()
        };
        encoder.null_section_header(&mut self.bytes, &layout);
        self.headers.iter().for_each(|header| encoder.section_header(&mut self.bytes, header));
        let header = FileHeader { e_type: elf::ET_REL, e_machine, ..FileHeader::default() };
        encoder.file_header(&mut self.bytes.as_mut_slice(), &header, &layout)?;
        Ok(self.bytes)
    }
}
