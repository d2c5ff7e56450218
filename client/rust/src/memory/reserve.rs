//! Memory that is part of the library's image, so that it is there when no more can be had. The
//! kernel backs only the pages that are used. There is no lock for a `fork` to leave held.

use std::alloc::Layout;
use std::cell::UnsafeCell;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

const BLOCK: usize = 256;
/// An allocation is a run of blocks within one row, so that one word records it.
const ROW: usize = BLOCK * u64::BITS as usize;
const ROWS: usize = 16;

#[repr(C, align(256))]
pub struct Reserve {
    bytes: UnsafeCell<[u8; ROW * ROWS]>,
    /// A bit for each block that is in use.
    taken: [AtomicU64; ROWS],
}

// SAFETY: a block's bytes are used only by the thread that set its bit.
unsafe impl Sync for Reserve {}

/// The bits of the blocks that `size` bytes take at the start of a row.
fn run(size: usize) -> u64 {
    u64::MAX >> (u64::BITS as usize - size.div_ceil(BLOCK))
}

impl Reserve {
    pub const fn new() -> Self {
        Self { bytes: UnsafeCell::new([0; _]), taken: [const { AtomicU64::new(0) }; _] }
    }

    pub fn take(&self, layout: Layout) -> Option<*mut u8> {
        if !(1..=ROW).contains(&layout.size()) || layout.align() > BLOCK {
            return None;
        }
        let run = run(layout.size());
        let first_free = |taken: u64| (0..=run.leading_zeros()).find(|at| taken & run << at == 0);
        self.taken.iter().enumerate().find_map(|(row, word)| {
            let claim = |taken| Some(taken | run << first_free(taken)?);
            let block = first_free(word.fetch_update(Acquire, Relaxed, claim).ok()?)? as usize;
            Some(self.bytes.get().cast::<u8>().wrapping_add(row * ROW + block * BLOCK))
        })
    }

    /// False if `start` is not in the reserve.
    ///
    /// # Safety
    /// If it is, [`Reserve::take`] gave it for `layout`, and it is not used again.
    pub unsafe fn give_back(&self, start: *mut u8, layout: Layout) -> bool {
        let offset = start.addr().wrapping_sub(self.bytes.get().addr());
        let Some(word) = self.taken.get(offset / ROW) else { return false };
        word.fetch_and(!(run(layout.size()) << (offset % ROW / BLOCK)), Release);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(size: usize) -> Layout {
        Layout::from_size_align(size, 8).unwrap()
    }

    #[test]
    fn threads_never_share_a_block_and_all_that_they_give_back_is_free_again() {
        static RESERVE: Reserve = Reserve::new();
        let churn = |mark: u8| {
            for size in (1..=ROW).step_by(37) {
                let start = RESERVE.take(of(size)).unwrap();
                // SAFETY: the bytes are this thread's until it gives them back.
                unsafe {
                    start.write_bytes(mark, size);
                    std::thread::yield_now();
                    assert!(std::slice::from_raw_parts(start, size).iter().all(|&it| it == mark));
                    assert!(RESERVE.give_back(start, of(size)));
                }
            }
        };
        std::thread::scope(|scope| (0..8).for_each(|mark| _ = scope.spawn(move || churn(mark))));
        assert_eq!(RESERVE.take(of(ROW + 1)), None);
        assert_eq!(std::iter::from_fn(|| RESERVE.take(of(ROW))).count(), ROWS);
    }
}
