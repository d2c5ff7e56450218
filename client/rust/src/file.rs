//! Opens and reads files. The standard library would allocate for a long path, and abort if it
//! could not.

use std::ffi::{CStr, c_int};
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::os::fd::FromRawFd;
use std::path::Path;

use crate::memory;
use crate::unwind::uncancelled;

/// A path that is put together on the stack.
#[derive(Debug)]
pub struct PathBuffer {
    /// All zeros from `len` on.
    bytes: [u8; libc::PATH_MAX as usize],
    len: usize,
}

impl Default for PathBuffer {
    #[inline]
    fn default() -> Self {
        Self { bytes: [0; _], len: 0 }
    }
}

impl PathBuffer {
    /// Fails as the kernel would, if the path becomes too long or has a NUL.
    pub fn push(&mut self, part: &[u8]) -> io::Result<()> {
        let end = self.len + part.len();
        let Some([room @ .., _nul]) = self.bytes.get_mut(self.len..=end) else {
            return Err(io::Error::from_raw_os_error(libc::ENAMETOOLONG));
        };
        if part.contains(&0) {
            return Err(io::Error::from_raw_os_error(libc::EINVAL));
        }
        room.copy_from_slice(part);
        self.len = end;
        Ok(())
    }

    /// Makes it empty.
    pub fn clear(&mut self) {
        self.bytes.fill(0);
        self.len = 0;
    }

    /// The path.
    pub fn as_c_str(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.bytes).unwrap_or_default()
    }

    fn open(&self, flags: c_int) -> io::Result<File> {
        loop {
            // SAFETY: the path ends in NUL.
            match unsafe { libc::open64(self.as_c_str().as_ptr(), flags | libc::O_CLOEXEC) } {
                -1 if io::Error::last_os_error().kind() == ErrorKind::Interrupted => {}
                -1 => return Err(io::Error::last_os_error()),
                // SAFETY: it is open, and nothing else has it.
                descriptor => return Ok(unsafe { File::from_raw_fd(descriptor) }),
            }
        }
    }
}

/// Its own frame keeps the buffer off the stack of the callers.
#[inline(never)]
fn open(parts: &[&[u8]], flags: c_int) -> io::Result<(File, Metadata)> {
    let mut path = PathBuffer::default();
    parts.iter().try_for_each(|part| path.push(part))?;
    let file = path.open(flags)?;
    let metadata = file.metadata()?;
    Ok((file, metadata))
}

/// Opens a file that may turn out to be a FIFO or a terminal, without blocking on it or adopting it.
/// The path is `parts`, end to end. The caller puts off cancellation.
pub fn open_warily(parts: &[&[u8]]) -> io::Result<(File, Metadata)> {
    open(parts, libc::O_RDONLY | libc::O_NONBLOCK | libc::O_NOCTTY)
}

/// As `fs::metadata`. The caller puts off cancellation.
pub(crate) fn metadata(path: &Path) -> io::Result<Metadata> {
    Ok(open(&[path.as_os_str().as_encoded_bytes()], libc::O_PATH)?.1)
}

/// The whole of a regular file of at most `most` bytes. Any other file is `InvalidInput`.
pub(crate) fn read(parts: &[&[u8]], most: u64) -> io::Result<Vec<u8>> {
    uncancelled(|| {
        let (mut file, metadata) = open_warily(parts)?;
        if !metadata.is_file() || metadata.len() > most {
            return Err(ErrorKind::InvalidInput.into());
        }
        let size = metadata.len() as usize;
        let mut bytes = memory::room(size)?;
        bytes.resize(size, 0);
        let mut filled = 0;
        while let Some(rest @ [_, ..]) = bytes.get_mut(filled..) {
            match file.read(rest) {
                Ok(0) => bytes.truncate(filled),
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(bytes)
    })
}
