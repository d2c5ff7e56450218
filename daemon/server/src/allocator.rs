//! Keeps the C library from holding on to memory that the daemon has freed. Only glibc needs it.

/// Call it before any other thread starts.
pub(crate) fn tune() {
    #[cfg(target_env = "gnu")]
    {
        use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};
        // SAFETY: it only sets a number, and no other thread is allocating.
        let set = |parameter, value| unsafe { libc::mallopt(parameter, value) };
        // By default glibc keeps freed buffers as large as the largest that it has seen, so an idle
        // daemon would hold on to all that a compile needed.
        set(libc::M_MMAP_THRESHOLD, 256 << 10);
        // It also reserves 64 MiB of address space for each thread.
        if getrlimit(Resource::RLIMIT_AS).is_ok_and(|(limit, _)| limit != RLIM_INFINITY) {
            set(libc::M_ARENA_MAX, 1);
        }
    }
}

/// Gives back the free pages that lie between those in use.
pub(crate) fn trim() {
    #[cfg(target_env = "gnu")]
    // SAFETY: it takes the allocator's own locks, and touches no memory that is in use.
    unsafe {
        libc::malloc_trim(0)
    };
}
