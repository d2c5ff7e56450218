//! Mounts, of which inotify says nothing.

use std::fs::File;
use std::os::fd::AsFd;
use std::path::Path;
use std::thread;

use crossbeam::channel::{Receiver, bounded, never};
use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use rustix::fs::{AtFlags, CWD, StatxAttributes, StatxFlags, statx};

/// Has a message whenever something has been mounted or unmounted. Without `/proc` it never has.
pub(crate) fn mount_changes() -> Receiver<()> {
    let Ok(table) = File::open("/proc/self/mountinfo") else { return never() };
    let (sender, receiver) = bounded(1);
    let watch = move || {
        let wait =
            || poll(&mut [PollFd::new(table.as_fd(), PollFlags::POLLPRI)], PollTimeout::NONE);
        loop {
            match wait() {
                Ok(_) => _ = sender.try_send(()),
                Err(Errno::EINTR) => {}
                // The channel stays open, since a closed one is always ready.
                Err(_) => thread::park(),
            }
        }
    };
    let thread = thread::Builder::new().name("mounts".to_owned()).stack_size(64 << 10);
    thread.spawn(watch).map_or_else(|_| never(), |_| receiver)
}

/// Whether something is mounted at `path`. Kernels before 5.8 do not say.
pub(super) fn is_mount(path: &Path) -> bool {
    statx(CWD, path, AtFlags::empty(), StatxFlags::empty())
        .is_ok_and(|found| found.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
}
