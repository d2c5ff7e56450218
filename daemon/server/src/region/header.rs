//! The daemon's view of a region's header, and its two futexes. Everything else in a region is
//! written with `pwrite`, which reports a full file system where a mapping would raise SIGBUS.

use std::ffi::c_void;
use std::fs::File;
use std::num::NonZeroUsize;
use std::ops::Deref;
use std::ptr::{self, NonNull};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::{io, thread};

use crossbeam::channel::{Sender, bounded};
use msgd_format::region::{HEADER_SIZE, Header};
use nix::errno::Errno;
use nix::sys::mman::{MapFlags, ProtFlags, mmap, munmap};

pub(super) struct MappedHeader(NonNull<Header>);

// SAFETY: a header is all atomics, and any thread may unmap it.
unsafe impl Send for MappedHeader {}
// SAFETY: as above.
unsafe impl Sync for MappedHeader {}

impl MappedHeader {
    /// `file` is the daemon's own, and its first page has been reserved.
    pub fn of(file: &File) -> io::Result<Self> {
        const SIZE: NonZeroUsize = NonZeroUsize::new(HEADER_SIZE).expect("a header has bytes");
        if file.metadata()?.len() < HEADER_SIZE as u64 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let access = ProtFlags::PROT_READ | ProtFlags::PROT_WRITE;
        // SAFETY: the kernel chooses the address, so no existing memory is affected.
        Ok(Self(unsafe { mmap(None, SIZE, access, MapFlags::MAP_SHARED, file, 0) }?.cast()))
    }

    /// Wakes every client that waits for a change.
    pub fn wake(&self) {
        // SAFETY: FUTEX_WAKE does not touch the word.
        unsafe {
            libc::syscall(libc::SYS_futex, self.changes_word().as_ptr(), libc::FUTEX_WAKE, i32::MAX)
        };
    }
}

impl Deref for MappedHeader {
    type Target = Header;

    fn deref(&self) -> &Header {
        // SAFETY: the mapping is page-aligned, covers the header and lives as long as `self`. Any
        // bytes are valid atomics.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for MappedHeader {
    fn drop(&mut self) {
        // SAFETY: this is the range that `of` mapped, and every borrow of it was one of `self`.
        let _ = unsafe { munmap(self.0.cast(), HEADER_SIZE) };
    }
}

/// A thread that holds a region's robust futex, so that the kernel marks the region as abandoned
/// however the daemon ends. A thread has one robust list, and while the daemon moves between two
/// regions both must be covered, so each region has a thread of its own.
pub(super) struct Sentinel {
    _stop: Sender<()>,
}

/// The kernel's `robust_list_head`, with its one entry.
#[repr(C)]
struct RobustList {
    first: *const c_void,
    futex_offset: isize,
    pending: *const c_void,
    entry: *const c_void,
}

impl Sentinel {
    pub fn start(header: Arc<MappedHeader>) -> io::Result<Self> {
        let ((report, started), (stop, stopped)) = (bounded(1), bounded::<()>(0));
        thread::Builder::new().name("sentinel".to_owned()).stack_size(64 << 10).spawn(
            move || {
                let mut list = RobustList {
                    first: ptr::null(),
                    futex_offset: 0,
                    pending: ptr::null(),
                    entry: ptr::null(),
                };
                let (head, entry) = (&raw mut list, &raw const list.entry);
                let futex_offset =
                    header.owner_word().as_ptr().addr().wrapping_sub(entry.addr()) as isize;
                // SAFETY: `head` points to a local variable that nothing else refers to.
                unsafe {
                    head.write(RobustList {
                        first: entry.cast(),
                        futex_offset,
                        pending: ptr::null(),
                        entry: head.cast(),
                    })
                };
                header.owner_word().store(nix::unistd::gettid().as_raw() as u32, Ordering::Release);
                // This replaces the C library's list, which is for robust mutexes; the thread takes none.
                let set = |head: *const RobustList| {
                    // SAFETY: the kernel reads the list only when the thread ends, and it is taken back
                    // below, before `list` and the mapping go.
                    Errno::result(unsafe {
                        libc::syscall(libc::SYS_set_robust_list, head, 3 * size_of::<usize>())
                    })
                };
                let _ = report.send(set(head));
                let _ = stopped.recv();
                let _ = set(ptr::null());
            },
        )?;
        if let Ok(Err(error)) = started.recv() {
            tracing::warn!(
                "cannot set a robust futex: {error}; if msgd is killed, clients will not know until it restarts"
            );
        }
        Ok(Self { _stop: stop })
    }
}
