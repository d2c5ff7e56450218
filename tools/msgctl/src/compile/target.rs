//! The processors that objects are written for, and the code that each one runs at start-up.

use std::env::consts::ARCH;

use object::elf;

/// In place of /ALPHA and /VAX.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    #[value(name = "x86_64", aliases = ["x86-64", "amd64", "x86_64-linux-gnu", "x86_64-unknown-linux-gnu"])]
    X86_64,
    #[value(aliases = ["arm64", "aarch64-linux-gnu", "aarch64-unknown-linux-gnu"])]
    Aarch64,
}

/// What an instruction refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Referent {
    Table,
    Link,
    Probe,
    Check,
}

/// A function that runs at start-up, and ends in a tail call to libmsgd.
pub struct Constructor {
    pub code: Vec<u8>,
    /// The offset, type, referent and addend of each.
    pub relocations: &'static [(u64, elf::RelocationType, Referent, i64)],
}

impl Target {
    /// This machine, if objects can be written for it.
    pub fn host() -> Option<Self> {
        clap::ValueEnum::from_str(ARCH, false).ok()
    }

    pub fn machine(self) -> elf::Machine {
        match self {
            Self::X86_64 => elf::EM_X86_64,
            Self::Aarch64 => elf::EM_AARCH64,
        }
    }

    /// The relocation for a 64-bit address.
    pub fn address(self) -> elf::RelocationType {
        match self {
            Self::X86_64 => elf::R_X86_64_64,
            Self::Aarch64 => elf::R_AARCH64_ABS64,
        }
    }

    /// The note that the object is fit for control-flow protection: IBT and SHSTK, or BTI and PAC.
    /// One object without it would switch that protection off for the whole program.
    pub fn property_note(self) -> Vec<u8> {
        let features = match self {
            Self::X86_64 => elf::GNU_PROPERTY_X86_FEATURE_1_AND,
            Self::Aarch64 => elf::GNU_PROPERTY_AARCH64_FEATURE_1_AND,
        };
        let owner = u32::from_le_bytes(*b"GNU\0");
        let words = [4, 16, elf::NT_GNU_PROPERTY_TYPE_0.0, owner, features.0, 4, 0b11, 0];
        words.map(u32::to_le_bytes).concat()
    }

    /// The call `msgd_check_symbols(here, &probe)`, if the program has a libmsgd with that function.
    ///
    /// It gets the probe by the very instructions that a compiler writes, since linkers rewrite those.
    pub fn check(self) -> Constructor {
        match self {
            Self::X86_64 => Constructor {
                code: [
                    &[0xF3, 0x0F, 0x1E, 0xFA][..],   // endbr64
                    &[0x48, 0x8B, 0x05, 0, 0, 0, 0], // mov msgd_check_symbols@GOTPCREL(%rip), %rax
                    &[0x48, 0x8B, 0x35, 0, 0, 0, 0], // mov probe@GOTPCREL(%rip), %rsi
                    &[0x48, 0x8D, 0x3D, 0, 0, 0, 0], // lea 0(%rip), %rdi
                    &[0x48, 0x85, 0xC0],             // test %rax, %rax
                    &[0x74, 0x02],                   // jz to the ret
                    &[0xFF, 0xE0],                   // jmp *%rax
                    &[0xC3],                         // ret
                ]
                .concat(),
                relocations: &[
                    (7, elf::R_X86_64_REX_GOTPCRELX, Referent::Check, -4),
                    (14, elf::R_X86_64_REX_GOTPCRELX, Referent::Probe, -4),
                ],
            },
            Self::Aarch64 => Constructor {
                code: [
                    0xD503_245F, // bti c
                    0x9000_0010, // adrp x16, :got:msgd_check_symbols
                    0xF940_0210, // ldr x16, [x16, :got_lo12:msgd_check_symbols]
                    0x9000_0001, // adrp x1, :got:probe
                    0xF940_0021, // ldr x1, [x1, :got_lo12:probe]
                    0x1000_0000, // adr x0, .
                    0xB400_0050, // cbz x16, to the ret
                    0xD61F_0200, // br x16
                    0xD65F_03C0, // ret
                ]
                .map(u32::to_le_bytes)
                .concat(),
                relocations: &[
                    (4, elf::R_AARCH64_ADR_GOT_PAGE, Referent::Check, 0),
                    (8, elf::R_AARCH64_LD64_GOT_LO12_NC, Referent::Check, 0),
                    (12, elf::R_AARCH64_ADR_GOT_PAGE, Referent::Probe, 0),
                    (16, elf::R_AARCH64_LD64_GOT_LO12_NC, Referent::Probe, 0),
                ],
            },
        }
    }

    /// The call `msgd_link(table, size)`, for a table of `size` bytes.
    pub fn link(self, size: u32) -> Constructor {
        match self {
            Self::X86_64 => Constructor {
                code: [
                    &[0xF3, 0x0F, 0x1E, 0xFA][..],   // endbr64
                    &[0x48, 0x8D, 0x3D, 0, 0, 0, 0], // lea table(%rip), %rdi
                    &[0xBE],                         // mov $size, %esi
                    &size.to_le_bytes(),
                    &[0xE9, 0, 0, 0, 0], // jmp msgd_link
                ]
                .concat(),
                relocations: &[
                    (7, elf::R_X86_64_PC32, Referent::Table, -4),
                    (17, elf::R_X86_64_PLT32, Referent::Link, -4),
                ],
            },
            Self::Aarch64 => Constructor {
                code: [
                    0xD503_245F,                        // bti c
                    0x9000_0000,                        // adrp x0, table
                    0x9100_0000,                        // add x0, x0, :lo12:table
                    0x5280_0001 | (size & 0xFFFF) << 5, // mov w1, #low
                    0x72A0_0001 | (size >> 16) << 5,    // movk w1, #high, lsl #16
                    0x1400_0000,                        // b msgd_link
                ]
                .map(u32::to_le_bytes)
                .concat(),
                relocations: &[
                    (4, elf::R_AARCH64_ADR_PREL_PG_HI21, Referent::Table, 0),
                    (8, elf::R_AARCH64_ADD_ABS_LO12_NC, Referent::Table, 0),
                    (20, elf::R_AARCH64_JUMP26, Referent::Link, 0),
                ],
            },
        }
    }
}
