//! Asks GnuCOBOL's run-time library about the `CALL` in progress.
//!
//! Linux passes no argument count and GnuCOBOL has no `BY DESCRIPTOR`, but its library knows the
//! number and the sizes of the items. It is looked up by name, so libmsgd does not depend on it.

use std::ffi::{CStr, c_int, c_void};
use std::mem::transmute_copy;

/// `COB_TYPE_GROUP`
const GROUP: c_int = 1;

type Ask<T> = unsafe extern "C" fn(c_int) -> T;

/// The `CALL` statement that a COBOL program is making.
#[derive(Clone, Copy)]
pub struct Statement {
    /// How many items follow `USING`.
    pub count: usize,
    data: Ask<*mut u8>,
    size: Ask<c_int>,
    kind: Ask<c_int>,
}

/// An item that is passed by reference or by content.
pub struct Item {
    pub start: *mut u8,
    pub size: usize,
    pub is_group: bool,
}

/// # Safety
/// `F` is the type of the function with this name.
unsafe fn function<F>(name: &CStr) -> Option<F> {
    // SAFETY: the name ends in NUL.
    let address: *mut c_void = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
    // SAFETY: the caller's promise.
    (!address.is_null()).then(|| unsafe { transmute_copy(&address) })
}

impl Statement {
    /// `None` unless a COBOL program is running.
    pub fn current() -> Option<Self> {
        type Get = unsafe extern "C" fn() -> c_int;
        // SAFETY: these are the types in libcob/common.h, and the library is asked nothing else
        // before it has said that it is initialised.
        unsafe {
            if function::<Get>(c"cob_is_initialized")?() == 0 {
                return None;
            }
            Some(Self {
                count: function::<Get>(c"cob_get_num_params")?().try_into().ok()?,
                data: function(c"cob_get_param_data")?,
                size: function(c"cob_get_param_size")?,
                kind: function(c"cob_get_param_type")?,
            })
        }
    }

    /// The item at `position`, counted from 0.
    pub fn item(self, position: usize) -> Option<Item> {
        let number = c_int::try_from(position + 1).ok().filter(|_| position < self.count)?;
        // SAFETY: the statement has that many items.
        let (start, size, kind) =
            unsafe { ((self.data)(number), (self.size)(number), (self.kind)(number)) };
        Some(Item { start, size: size.try_into().ok()?, is_group: kind == GROUP })
    }
}
