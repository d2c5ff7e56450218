//! Keeps the symbols of message objects at their values.
//!
//! A message object defines each code as an absolute symbol. Some linkers take such a symbol for an
//! address, so in position-independent output the load address is added to it. The program would
//! pass wrong codes, and find no status equal to them. No way of writing the object prevents that,
//! and refusing the link would also refuse the programs that take their codes from a header.
//!
//! So as a module starts, this looks for the places where it uses a symbol. A word that the loader
//! filled in is put right. Anything else is reported on standard error. Nothing here allocates.

mod imports;
mod instructions;
mod listed;
mod module;
mod report;
mod statuses;
mod words;

use std::ffi::c_void;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use msgd_client::Code;
use msgd_client::format::catalog::Catalog;
use msgd_client::format::link::{self, LinkTable};

use crate::boundary::guard;
use listed::Listed;
use module::Module;
use report::Fault;
use words::Word;

const PROBE: i64 = link::PROBE as i64;

/// A module that has message objects calls this once, before its own constructors. `inside` is any
/// address in it, and `probe` is what its code got by loading a symbol with the value [`link::PROBE`].
#[unsafe(no_mangle)]
pub extern "C" fn msgd_check_symbols(inside: *const c_void, probe: i64) {
    guard((), || {
        let Some(module) = Module::around(inside) else { return };
        let listed = Listed::of(module);
        let words = mend_words(module, &listed, probe != PROBE);
        // On AArch64 the compiler itself works out a symbol that is declared hidden, and GNU ld lets it.
        let may_be_in_code = probe != PROBE || cfg!(target_arch = "aarch64") && module.bias != 0;
        let code = if may_be_in_code { read_code(module, &listed) } else { Findings::default() };
        let is_untraced = probe != PROBE && !words.has_probe && !code.has_probe;
        let faults = [words.fault, code.fault, is_untraced.then_some(Fault::Untraced)];
        if let Some(fault) = faults.into_iter().flatten().max() {
            report::once(module, fault);
        }
        if let Some((user, value)) = imports::misused(module, &|value, _| listed.contains(value)) {
            report::once(user, Fault::Imported(value));
        }
    });
}

/// What is left in one kind of place to which the load address is added.
#[derive(Default)]
struct Findings {
    fault: Option<Fault>,
    /// Whether the linker put the object's probe in such a place, and so would put a symbol there.
    has_probe: bool,
}

fn mend_words(module: Module, listed: &Listed, is_probe_moved: bool) -> Findings {
    let moved = words::restore(module, |value| listed.contains(value));
    let has_probe = words::relocated(module).any(|word| word.value == PROBE);
    // On x86-64 the load of the probe is rewritten, while a comparison with a symbol still reads
    // the GOT. There gold moves every symbol, and GNU ld those that are exported.
    let is_exported = |value| module.constants().any(|(it, _)| it == value);
    let may_be_symbol = |word: Word| {
        has_probe || word.is_in_got(module) && (is_probe_moved || is_exported(word.value))
    };
    let doubtful = words::relocated(module).find(|&it| {
        listed.contains(it.value) && module.may_point_to(it.value) && may_be_symbol(it)
    });
    let fault = moved.map(Fault::Moved).or(doubtful.map(|word| Fault::Doubtful(word.value)));
    Findings { fault, has_probe }
}

fn read_code(module: Module, listed: &Listed) -> Findings {
    let (mut moved, mut doubtful, mut has_probe) = (None, None, false);
    instructions::each_target(module, |target| {
        has_probe |= target == PROBE;
        match listed.contains(target) {
            true if module.may_point_to(target) => doubtful = Some(Fault::Doubtful(target)),
            true => moved = Some(Fault::Moved(target)),
            false => (),
        }
    });
    Findings { fault: moved.or(doubtful.filter(|_| has_probe)), has_probe }
}

/// Does what can be done for the object that `table` is in, if that is older than the lists.
///
/// Such an object has no probe and does not name its literals, and the table may be from a header,
/// with no symbols at all. So only a message's code that cannot be an address is acted on.
pub fn check_unlisted(table: &[u8]) {
    if link::has_listed_symbols(table) {
        return;
    }
    let Ok(LinkTable { catalog, .. }) = LinkTable::open(table) else { return };
    let Some(module) = Module::around(table.as_ptr().cast()) else { return };
    let codes = catalog.entries().filter_map(|entry| entry.code());
    let Some(lowest) = codes.map(|code| i64::from(code.0)).min() else { return };
    let is_code = |value| value >= lowest && has_code(catalog, value);

    let mut moved = words::restore(module, is_code);
    let may_be_in_code = cfg!(target_arch = "aarch64") || module.may_be_from_gold();
    if may_be_in_code && module.bias != 0 && is_first_sight(catalog.checksum() ^ module.bias as u64)
    {
        instructions::each_target(module, |target| {
            if is_code(target) && !module.may_point_to(target) {
                moved = Some(target);
            }
        });
    }
    if let Some(value) = moved {
        report::once(module, Fault::Moved(value));
    }
}

fn has_code(catalog: Catalog<'_>, value: i64) -> bool {
    let is_there = |code: Code| catalog.get(code.id()).and_then(|it| it.code()) == Some(code);
    u32::try_from(value).map(Code).is_ok_and(is_there)
}

/// Each file that includes a generated header links its table again, and reading all the code for
/// each would slow the start. Forgetting a key costs only that time.
fn is_first_sight(key: u64) -> bool {
    static SEEN: [AtomicU64; 64] = [const { AtomicU64::new(0) }; 64];
    SEEN.get(key as usize % SEEN.len()).is_none_or(|seen| seen.swap(key, Relaxed) != key)
}
