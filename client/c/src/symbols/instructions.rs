//! The addresses that a module's instructions work out from their own.
//!
//! A linker that takes a symbol for an address may turn the load of it into such an instruction,
//! and then the loader's tables have no trace of it. This matches patterns and does not disassemble,
//! so a few of the results are chance. They matter only if they equal a symbol in all their bits.

use super::module::Module;

/// Passes on each such address, as an offset in the module.
pub fn each_target(module: Module, mut found: impl FnMut(i64)) {
    for segment in module.headers(libc::PT_LOAD).filter(|it| it.p_flags & libc::PF_X != 0) {
        let (start, size) = (segment.p_vaddr, segment.p_filesz);
        if cfg!(target_arch = "x86_64") {
            in_x86_64(module.array(start, size), start as i64, &mut found);
        } else {
            in_aarch64(module.array(start, size / 4), start as i64, &mut found);
        }
    }
}

/// `lea target(%rip), %reg`
fn in_x86_64(code: &[u8], start: i64, found: &mut impl FnMut(i64)) {
    for (bytes, next) in code.windows(6).zip(start + 6..) {
        if let &[0x8D, operands, a, b, c, d] = bytes
            && operands & 0xC7 == 0x05
        {
            found(next + i64::from(i32::from_le_bytes([a, b, c, d])));
        }
    }
}

/// `adrp` and its `add`; and `nop` and `adr`, which lld puts in their place for a near target.
fn in_aarch64(code: &[u32], start: i64, found: &mut impl FnMut(i64)) {
    const NOP: u32 = 0xD503_201F;
    /// How far a compiler is taken to move the `add` from its `adrp`.
    const REACH: usize = 32;
    let mut rest = code;
    while let [instruction, after @ ..] = rest {
        let here = start + 4 * (code.len() - rest.len()) as i64;
        if instruction & 0x9F00_0000 == 0x9000_0000 {
            let register = instruction & 31;
            let uses = |next: &&u32| *next & 31 == register || *next >> 5 & 31 == register;
            if let Some(add) = after.iter().take(REACH).find(uses)
                && add & 0x7FC0_03E0 == 0x1100_0000 | register << 5
            {
                found(
                    (here & !0xFFF) + (distance(*instruction) << 12) + i64::from(add >> 10 & 0xFFF),
                );
            }
        } else if let &[NOP, adr, ..] = rest
            && adr & 0x9F00_0000 == 0x1000_0000
        {
            found(here + 4 + distance(adr));
        }
        rest = after;
    }
}

/// The signed operand of `adr` or `adrp`.
fn distance(instruction: u32) -> i64 {
    i64::from((instruction << 8).cast_signed() >> 13 << 2) | i64::from(instruction >> 29 & 3)
}
