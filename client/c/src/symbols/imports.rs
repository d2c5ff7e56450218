//! Finds a module that was linked wrongly against the message symbols of a shared library.
//!
//! Only a reference that the loader resolves gets such a symbol's value. For any other, GNU ld
//! gives the program a variable of that name, and gold uses zero.

use libc::Elf64_Sym;

use super::module::{Module, Name, SHN_ABS};

const SHN_UNDEF: u16 = 0;
/// `STB_GLOBAL` and `STT_NOTYPE`, as a message symbol is.
const GLOBAL_AND_UNTYPED: u8 = 0x10;

/// A module that misuses a symbol of `library`, and that symbol's value. `is_symbol` tells the
/// message symbols from the library's other constants.
pub fn misused(library: Module, is_symbol: &dyn Fn(i64, Name) -> bool) -> Option<(Module, i64)> {
    if library.path.is_empty() {
        return None;
    }
    let mut value = None;
    let exports = library.constants();
    let value_of = |wanted| {
        let (value, _) = exports.clone().find(|&(_, name)| name == wanted)?;
        is_symbol(value, wanted).then_some(value)
    };
    let user = Module::find(|user| {
        let (is_program, may_be_from_gold) = (user.path.is_empty(), user.may_be_from_gold());
        if !is_program && !may_be_from_gold {
            return false;
        }
        // Relocations that name no symbol come first, and are most of them.
        let relocations = user.relocations();
        let named = relocations.iter().position(|it| it.r_info >> 32 != 0);
        let named = named.and_then(|first| relocations.get(first..)).unwrap_or_default();
        let is_wrong = |symbol: &Elf64_Sym, number: u64| match symbol.st_shndx {
            _ if symbol.st_info != GLOBAL_AND_UNTYPED => false,
            SHN_ABS => false,
            SHN_UNDEF => may_be_from_gold && !named.iter().any(|it| it.r_info >> 32 == number),
            _ => is_program,
        };
        let mut wrong = user.symbols().zip(0..).filter(|&((it, _), number)| is_wrong(it, number));
        value = wrong.find_map(|((_, name), _)| value_of(name));
        value.is_some()
    });
    user.zip(value)
}

/// A module that gold linked against a symbol of `library`.
///
/// Gold also uses zero in a static initialiser, or in a constant that the compiler put in memory.
/// If an instruction leaves the same symbol to the loader, [`misused`] finds no trace of that.
pub fn linked_by_gold(library: Module, is_symbol: &dyn Fn(i64, Name) -> bool) -> Option<Module> {
    let exports = library.constants();
    let is_import = |(symbol, name): (&Elf64_Sym, Name)| {
        (symbol.st_shndx, symbol.st_info) == (SHN_UNDEF, GLOBAL_AND_UNTYPED)
            && exports.clone().any(|(value, it)| it == name && is_symbol(value, name))
    };
    Module::find(|user| user.is_from_gold() && user.symbols().any(is_import))
}
