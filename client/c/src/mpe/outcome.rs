use crate::boundary::{self, guard};

/// An intrinsic's result, or its error number.
pub(super) type Outcome<T> = Result<T, i16>;

/// Also for want of memory.
pub(super) const INTERNAL: i16 = 100;

/// Runs the body of an intrinsic, which may set its result, and fills its two status words.
///
/// # Safety
/// `status` is null or has room for them.
pub unsafe fn intrinsic<T: Default>(
    status: *mut i16,
    body: impl FnOnce(&mut T) -> Outcome<()>,
) -> T {
    let mut result = T::default();
    let error = guard(Err(INTERNAL), || body(&mut result)).err().unwrap_or(0);
    // SAFETY: the caller's promise.
    unsafe { boundary::store(status.cast(), [error, 0]) };
    result
}
