//! A set by hash that only grows, so that readers need no lock.

use msgd_client::memory::{self, NoMemory};
use once_cell::race::OnceBox;

pub struct Trie<T>(OnceBox<Node<T>>);

struct Node<T> {
    item: T,
    children: [Trie<T>; 4],
}

impl<T> Trie<T> {
    pub const fn new() -> Self {
        Self(OnceBox::new())
    }

    /// The item that `is_it` accepts. If there is none, `make` gives one that it does accept.
    pub fn intern(
        &self,
        mut hash: u64,
        is_it: impl Fn(&T) -> bool,
        make: impl Fn() -> Result<T, NoMemory>,
    ) -> Result<&T, NoMemory> {
        let mut place = self;
        loop {
            let new =
                || memory::boxed(Node { item: make()?, children: [const { Self::new() }; _] });
            let Node { item, children } = place.0.get_or_try_init(new)?;
            if is_it(item) {
                return Ok(item);
            }
            place = children.get(hash as usize % 4).ok_or(NoMemory)?;
            hash = hash.rotate_right(2);
        }
    }
}
