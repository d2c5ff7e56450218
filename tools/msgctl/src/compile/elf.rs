//! The message object: absolute symbols, a constructor that hands the table to libmsgd, and one that
//! has libmsgd check what the linker made of the symbols.

use msgd_format::link::{NOTE_OWNER, NOTE_TYPE, PROBE};
use object::LittleEndian;
use object::elf::{self, SectionFlags};
use object::write::elf::{Encoder, Rel, SectionHeader};

use super::sections::{Names, Place, Sections, section};
use super::target::{Constructor, Referent, Target};

/// What goes into an object.
pub struct Module<'a> {
    /// The name that the linker's messages and maps show.
    pub name: &'a str,
    /// The source's `.IDENT`, or nothing.
    pub ident: &'a str,
    pub table: Option<&'a [u8]>,
}

/// Writes the object. `symbols` are in capitals, and differ from one another.
pub fn write(
    target: Target,
    module: &Module<'_>,
    symbols: &[(&str, i32)],
) -> object::write::Result<Vec<u8>> {
    let encoder = Encoder::new(LittleEndian, true, target.machine());
    let (mut file, mut names) = (Sections::new(encoder), Names::new(encoder));
    names.add(module.name, elf::STB_LOCAL, elf::STT_FILE, Place::Absolute(0));
    // A group must come before its members, so it is filled in when they are known.
    let group = (!symbols.is_empty()).then(|| file.reserve(".group"));

    // Without this empty section the linker would make the program's stack executable.
    file.add(".note.GNU-stack", section(elf::SHT_PROGBITS, SectionFlags(0), 1), &[]);
    let note = section(elf::SHT_NOTE, elf::SHF_ALLOC, 8);
    file.add(".note.gnu.property", note, &target.property_note());
    let comment = section(elf::SHT_PROGBITS, elf::SHF_MERGE | elf::SHF_STRINGS, 1);
    let version = format!("msgctl: {} {}", module.name, module.ident);
    let version = [version.trim_end().as_bytes(), b"\0"].concat();
    file.add(".comment", SectionHeader { sh_entsize: 1, ..comment }, &version);

    // Local symbols come first, so the code is placed before anything that it refers to is named.
    let linking = module.table.map(|table| {
        let data = file.add(".rodata.msgd", section(elf::SHT_PROGBITS, elf::SHF_ALLOC, 8), table);
        let place = Place::Whole(data, table.len());
        let symbol = names.add("msgd_table", elf::STB_LOCAL, elf::STT_OBJECT, place);
        (symbol, LINK.place(target, target.link(table.len() as u32), &mut file, &mut names))
    });
    let checking = group.map(|group| {
        let placed = CHECK.place(target, target.check(), &mut file, &mut names);
        let (bind, place) = match target {
            // GNU ld fails an assertion on a hidden one, in a library that is linked with --no-relax.
            Target::X86_64 => (elf::STB_LOCAL, Place::Absolute(PROBE)),
            // GNU ld 2.45 gets global symbols right, but still moves a local one.
            Target::Aarch64 => (elf::STB_WEAK, Place::Hidden(PROBE)),
        };
        (group, names.add("msgd_probe", bind, elf::STT_NOTYPE, place), placed)
    });

    if let Some((table, placed)) = linking {
        let link = names.add("msgd_link", elf::STB_GLOBAL, elf::STT_NOTYPE, Place::Elsewhere);
        placed
            .relocate(&mut file, |referent| if referent == Referent::Table { table } else { link });
    }
    if let Some((group, probe, placed)) = checking {
        // An older libmsgd lacks it.
        let check =
            names.add("msgd_check_symbols", elf::STB_WEAK, elf::STT_NOTYPE, Place::Elsewhere);
        let members =
            placed.relocate(
                &mut file,
                |referent| if referent == Referent::Probe { probe } else { check },
            );
        // The linker keeps one such group, so all the objects of a program are checked in one pass.
        file.group(group, placed.function, &members);
        file.add(".note.msgd", section(elf::SHT_NOTE, elf::SHF_ALLOC, 4), &list(symbols));
    }

    let mut fortran = String::new();
    for &(name, value) in symbols {
        names.add(name, elf::STB_GLOBAL, elf::STT_NOTYPE, Place::Absolute(value));
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            fortran.clear();
            fortran.extend([name, "_"]);
            fortran.make_ascii_lowercase();
            names.add(&fortran, elf::STB_GLOBAL, elf::STT_NOTYPE, Place::Absolute(value));
        }
    }
    file.finish(&names, target.machine())
}

/// The note of the symbols' values.
fn list(symbols: &[(&str, i32)]) -> Vec<u8> {
    let mut values: Vec<_> = symbols.iter().map(|&(_, value)| value.cast_unsigned()).collect();
    values.sort_unstable();
    values.dedup();
    let header = [4, 4 * values.len() as u32, NOTE_TYPE, u32::from_le_bytes(NOTE_OWNER)];
    header.into_iter().chain(values).flat_map(u32::to_le_bytes).collect()
}

/// What a constructor and its sections are called. The array's name gives its priority.
#[derive(Clone, Copy)]
struct Startup {
    function: &'static str,
    code: &'static str,
    array: &'static str,
}

/// The first priority that programs may use, so that their own constructors find the table.
const LINK: Startup =
    Startup { function: "msgd_link_table", code: ".text", array: ".init_array.00101" };
/// The one before, so that they have the right codes too.
const CHECK: Startup =
    Startup { function: "msgd_check_module", code: ".text.msgd", array: ".init_array.00100" };

/// A constructor that is in the file, but not yet relocated.
struct Placed {
    target: Target,
    startup: Startup,
    constructor: Constructor,
    function: u32,
    code: u32,
}

impl Startup {
    fn place(
        self,
        target: Target,
        constructor: Constructor,
        file: &mut Sections,
        names: &mut Names,
    ) -> Placed {
        let text = section(elf::SHT_PROGBITS, elf::SHF_ALLOC | elf::SHF_EXECINSTR, 16);
        let code = file.add(self.code, text, &constructor.code);
        let place = Place::Whole(code, constructor.code.len());
        let function = names.add(self.function, elf::STB_LOCAL, elf::STT_FUNC, place);
        if target == Target::Aarch64 {
            // The ABI's mark for the start of instructions.
            names.add("$x", elf::STB_LOCAL, elf::STT_NOTYPE, Place::Whole(code, 0));
        }
        Placed { target, startup: self, constructor, function, code }
    }
}

impl Placed {
    /// Has the constructor run at start-up, and gives all its sections.
    fn relocate(&self, file: &mut Sections, symbol: impl Fn(Referent) -> u32) -> [u32; 4] {
        let uses = self.constructor.relocations.iter().map(|&(r_offset, r_type, to, r_addend)| {
            Rel { r_offset, r_sym: symbol(to), r_type, r_addend }
        });
        let uses = file.relocate(self.startup.code, self.code, uses);
        let header = section(elf::SHT_INIT_ARRAY, elf::SHF_ALLOC | elf::SHF_WRITE, 8);
        let array =
            file.add(self.startup.array, SectionHeader { sh_entsize: 8, ..header }, &[0; 8]);
        let r_type = self.target.address();
        let entry = Rel { r_offset: 0, r_sym: self.function, r_type, r_addend: 0 };
        [self.code, uses, array, file.relocate(self.startup.array, array, [entry].into_iter())]
    }
}
