//! The message tables that are part of the program.

use std::io::ErrorKind;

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
}

impl Linked {
    /// Where live text comes from, unless that is a file that could not be read.
    #[inline]
    pub fn target(&self) -> Option<&Own> {
        self.target.iter().next()
    }
}

pub(crate) static TABLES: List<Linked> = List::new();

/// Makes a message table part of this process, for every client. `msgctl compile` and
/// `msgctl symbols` write such tables, and their output calls this.
///
/// If the table points to a served catalog, a code is looked up by the symbol that it had when the
/// program was built, so renumbering the catalog does no harm. The table is copied, so a plug-in
/// that brought it may be unloaded. Linking the same table again changes no answer, unless the file
/// that it points to could not be read: that is tried again.
pub fn link(table: &[u8]) -> Result<(), Error> {
    let damaged = |error| Error::at("a linked message table", |it| Error::Content(it, error));
    let LinkTable { catalog, has_text, pointer } = LinkTable::open(table).map_err(damaged)?;
    let written = pointer.unwrap_or_default().as_bytes();
    let is_it = |it: &Linked| it.table.checksum() == catalog.checksum() && it.pointer == written;
    // Without its file the table still keeps other catalogs' texts off its codes.
    let linked = TABLES.find_or_add(is_it, || {
        let table = Catalog::verified(catalog.as_bytes()).map_err(damaged)?;
        let copy = memory::joined(&[written, table.as_bytes()])?;
        let (pointer, table) = copy.leak().split_at(written.len());
        let table = Catalog::open(table).map_err(damaged)?;
        Ok::<_, Error>(Linked { table, has_text, target: List::new(), pointer })
    })?;
    memo::forget_all();
    if let Some(pointer) = pointer {
        linked.target.find_or_add(|_| true, || follow(pointer))?;
        memo::forget_all();
    }
    Ok(())
}

/// A privileged program's caller chooses its working directory, and must not choose its text.
fn follow(pointer: &str) -> Result<Own, Error> {
    let is_relative = Own::is_path(pointer.as_bytes()) && !pointer.starts_with('/');
    if is_relative && environment::is_privileged() {
        return Err(Error::at(pointer, |path| Error::Io(path, ErrorKind::PermissionDenied.into())));
    }
    Own::open(pointer.as_bytes())
}
