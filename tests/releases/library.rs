//! An installation's `libmsgd.so`, loaded into the test beside any other.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr;

use crate::installation::Installation;

/// `msgd_arg`.
#[repr(C)]
pub struct Argument {
    pub kind: u32,
    pub length: usize,
    pub value: u64,
}

/// `msgd_line`.
#[repr(C)]
pub struct Request {
    /// The code, the set and the number.
    pub key: [u32; 3],
    pub symbol: *const c_char,
    pub args: *const Argument,
    pub count: usize,
    pub facility: *const c_char,
    pub flags: u32,
}

type Handle = *mut c_void;
type Text = *const c_char;

pub struct Library {
    module: *mut c_void,
    handle: Handle,
}

fn c_path(path: &Path) -> CString {
    CString::new(path.as_os_str().as_bytes()).unwrap()
}

impl Library {
    /// Opens a handle that names `catalog`, so that nothing else answers for it.
    pub fn load(installation: &Installation, catalog: &CStr) -> Self {
        let path = c_path(&installation.path("lib/libmsgd.so"));
        // SAFETY: it is a build of this project, and this is the function's type.
        unsafe {
            let mut this = Self {
                module: libc::dlopen(path.as_ptr(), libc::RTLD_NOW),
                handle: ptr::null_mut(),
            };
            assert!(!this.module.is_null(), "cannot load {path:?}");
            let open: unsafe extern "C" fn(Text, Text) -> Handle = this.function(c"msgd_open");
            this.handle = open(catalog.as_ptr(), c"C".as_ptr());
            this
        }
    }

    /// # Safety
    /// `F` is the function's type.
    unsafe fn function<F>(&self, name: &CStr) -> F {
        // SAFETY: the module is loaded, and the caller vouches for the type.
        unsafe {
            let address = libc::dlsym(self.module, name.as_ptr());
            assert!(!address.is_null(), "{name:?} is missing");
            std::mem::transmute_copy(&address)
        }
    }

    pub fn set_supplement(&self, file: &Path) {
        type Set = unsafe extern "C" fn(Handle, Text, *mut c_char, usize) -> c_int;
        // SAFETY: this is the function's type, and only this thread has the handle.
        let result = unsafe {
            let set: Set = self.function(c"msgd_set_supplement");
            set(self.handle, c_path(file).as_ptr(), ptr::null_mut(), 0)
        };
        assert_eq!(result, 0);
    }

    /// What `msgd_format_lines` returns, and all of a buffer of `size` bytes after it.
    ///
    /// # Safety
    /// The requests keep to the header's rules.
    pub unsafe fn format(&self, requests: &[Request], size: usize) -> (c_int, Vec<u8>) {
        type Format =
            unsafe extern "C" fn(Handle, *mut u8, usize, Text, *const Request, usize) -> c_int;
        let mut buffer = vec![0; size];
        // SAFETY: this is the function's type, and the caller vouches for the requests.
        let length = unsafe {
            let format: Format = self.function(c"msgd_format_lines");
            format(
                self.handle,
                buffer.as_mut_ptr(),
                size,
                ptr::null(),
                requests.as_ptr(),
                requests.len(),
            )
        };
        (length, buffer)
    }
}
