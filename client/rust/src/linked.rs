//! The message tables that are part of the program.

use std::io::ErrorKind;
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

use msgd_format::catalog::Catalog;
use msgd_format::link::LinkTable;

use crate::memory::List;
use crate::own::Own;
use crate::{Error, environment, memo, memory};

pub(crate) struct Linked {
    pub table: Catalog<'static>,
    pub has_text: bool,
    /// At most one, which may come after the table.
    target: List<Own>,
    /// Empty if there is none.
    pointer: &'static [u8],
    next: AtomicPtr<Linked>,
}

impl Linked {
    /// Where live text comes from, unless that is a file that could not be read.
    #[inline]
    pub fn target(&self) -> Option<&Own> {
        self.target.first()
    }
}

/// A list that only grows, so that lookups walk it with no lock.
static FIRST: AtomicPtr<Linked> = AtomicPtr::new(ptr::null_mut());

/// Makes a message table part of this process, for every client. `msgctl compile` and
/// `msgctl symbols` write such tables, and their output calls this.
///
/// If the table points to a served catalog, a code is looked up by the symbol that it had when the
/// program was built, so renumbering the catalog does no harm. The table is copied, so a plug-in
/// that brought it may be unloaded. Linking the same table again does nothing, unless the file
/// that it points to could not be read: that is tried again.
pub fn link(table: &[u8]) -> Result<(), Error> {
    let damaged = |error| Error::at("a linked message table", |it| Error::Content(it, error));
    let LinkTable { catalog, has_text, pointer } = LinkTable::open(table).map_err(damaged)?;
    let written = pointer.unwrap_or_default().as_bytes();
    let known = all().find(|it| it.table.checksum() == catalog.checksum() && it.pointer == written);
    // Without its file the table still keeps other catalogs' texts off its codes.
    let linked = match known {
        Some(linked) => linked,
        None => {
            let table = Catalog::verified(catalog.as_bytes()).map_err(damaged)?;
            let copy = memory::joined(&[written, table.as_bytes()])?;
            let place = memory::boxed(MaybeUninit::uninit())?;
            let (pointer, table) = copy.leak().split_at(written.len());
            let (table, next) = (Catalog::open(table).map_err(damaged)?, AtomicPtr::default());
            let linked = Linked { table, has_text, target: List::new(), pointer, next };
            append(Box::leak(place).write(linked))
        }
    };
    if let Some(pointer) = pointer.filter(|_| linked.target().is_none()) {
        linked.target.find_or_add(|_| true, || follow(pointer))?;
        memo::forget_all();
    }
    Ok(())
}

fn append(linked: &'static Linked) -> &'static Linked {
    let (new, mut tail) = (ptr::from_ref(linked).cast_mut(), &FIRST);
    while let Some(taken) =
        tail.compare_exchange(ptr::null_mut(), new, AcqRel, Acquire).err().and_then(node)
    {
        tail = &taken.next;
    }
    memo::forget_all();
    linked
}

/// A privileged program's caller chooses its working directory, and must not choose its text.
fn follow(pointer: &str) -> Result<Own, Error> {
    let is_relative = Own::is_path(pointer.as_bytes()) && !pointer.starts_with('/');
    if is_relative && environment::is_privileged() {
        return Err(Error::at(pointer, |path| Error::Io(path, ErrorKind::PermissionDenied.into())));
    }
    Own::open(pointer.as_bytes())
}

#[inline]
fn node(pointer: *mut Linked) -> Option<&'static Linked> {
    // SAFETY: the list holds only leaked boxes, each complete before it was stored with release
    // ordering, and every caller loaded the pointer with acquire ordering.
    unsafe { pointer.as_ref() }
}

/// The tables, in the order that they were linked.
#[inline]
pub(crate) fn all() -> impl Iterator<Item = &'static Linked> {
    std::iter::successors(node(FIRST.load(Acquire)), |linked| node(linked.next.load(Acquire)))
}
