use std::alloc::{self, Layout};
use std::borrow::Cow;
use std::collections::TryReserveError;
use std::io;

use nix::errno::Errno;

/// An allocation failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoMemory;

impl From<TryReserveError> for NoMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

impl From<NoMemory> for Errno {
    fn from(_: NoMemory) -> Self {
        Self::ENOMEM
    }
}

impl From<NoMemory> for io::Error {
    fn from(_: NoMemory) -> Self {
        Self::from_raw_os_error(libc::ENOMEM)
    }
}

/// As `Box::new`.
pub fn boxed<T>(value: T) -> Result<Box<T>, NoMemory> {
    const { assert!(size_of::<T>() != 0) };
    // SAFETY: the size is not zero.
    let place = unsafe { alloc::alloc(Layout::new::<T>()) }.cast::<T>();
    if place.is_null() {
        return Err(NoMemory);
    }
    // SAFETY: the global allocator gave it for the layout of `T`, and it is filled before it is owned.
    unsafe {
        place.write(value);
        Ok(Box::from_raw(place))
    }
}

/// As `Vec::with_capacity`.
pub fn room<T>(capacity: usize) -> Result<Vec<T>, NoMemory> {
    let mut room = Vec::new();
    room.try_reserve_exact(capacity)?;
    Ok(room)
}

/// As `concat`.
pub fn joined(parts: &[&[u8]]) -> Result<Vec<u8>, NoMemory> {
    let mut whole = room(parts.iter().map(|part| part.len()).sum())?;
    parts.iter().for_each(|part| whole.extend_from_slice(part));
    Ok(whole)
}

/// As `String::from_utf8_lossy`.
pub fn lossy(bytes: &[u8]) -> Result<Cow<'_, str>, NoMemory> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(Cow::Borrowed(text));
    }
    let mut text = String::new();
    text.try_reserve_exact(lossy_pieces(bytes).map(str::len).sum())?;
    text.extend(lossy_pieces(bytes));
    Ok(Cow::Owned(text))
}

/// The pieces of [`lossy`], with no allocation.
pub fn lossy_pieces(bytes: &[u8]) -> impl Iterator<Item = &str> {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\u{FFFD}" }])
}
