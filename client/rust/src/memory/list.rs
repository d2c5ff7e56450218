use std::marker::PhantomData;
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

use super::{NoMemory, boxed};

/// What a process remembers for good. It only grows, so no thread waits for another, or for one
/// that a `fork` left behind.
#[derive(Debug)]
pub struct List<T: 'static> {
    first: AtomicPtr<Node<T>>,
    /// Threads share the items, so they must be `Sync`.
    _items: PhantomData<&'static T>,
}

struct Node<T: 'static> {
    item: T,
    rest: List<T>,
}

impl<T> List<T> {
    /// An empty list.
    #[expect(clippy::new_without_default, reason = "only a static can be used")]
    pub const fn new() -> Self {
        Self { first: AtomicPtr::new(ptr::null_mut()), _items: PhantomData }
    }

    #[inline]
    fn node(&self) -> Option<&'static Node<T>> {
        // SAFETY: a list holds only leaked boxes, each complete before it was stored.
        unsafe { self.first.load(Acquire).as_ref() }
    }

    /// The items, in the order that they were added.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &'static T> + use<T> {
        std::iter::successors(self.node(), |node| node.rest.node()).map(|node| &node.item)
    }

    /// The first item that `is_it` accepts. If there is none, `make` gives one that it does accept.
    pub fn find_or_add<E: From<NoMemory>>(
        &'static self,
        is_it: impl Fn(&T) -> bool,
        make: impl Fn() -> Result<T, E>,
    ) -> Result<&'static T, E> {
        let mut list = self;
        loop {
            match list.node() {
                Some(node) if is_it(&node.item) => return Ok(&node.item),
                Some(node) => list = &node.rest,
                None => {
                    let new = Box::into_raw(boxed(Node { item: make()?, rest: Self::new() })?);
                    if list.first.compare_exchange(ptr::null_mut(), new, AcqRel, Acquire).is_err() {
                        // SAFETY: no other thread has seen it.
                        drop(unsafe { Box::from_raw(new) });
                    }
                }
            }
        }
    }
}
