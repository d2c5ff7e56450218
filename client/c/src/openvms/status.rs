//! What the routines return.

/// A status. `Err` only serves to return early.
pub type Outcome = Result<u32, u32>;

pub const NORMAL: u32 = 0x1;
pub const ACCVIO: u32 = 0xC;
pub const BADPARAM: u32 = 0x14;
pub const ABORT: u32 = 0x2C;
pub const INSFARG: u32 = 0x114;
pub const BUFFEROVF: u32 = 0x601;
pub const MSGNOTFND: u32 = 0x621;
pub const RMS_WER: u32 = 0x1_C114;
pub const LIB_STRTRU: u32 = 0x15_8011;
pub const LIB_INSVIRMEM: u32 = 0x15_8214;
pub const LIB_INVSTRDES: u32 = 0x15_8224;
