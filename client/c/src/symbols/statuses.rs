//! Checks the users of the system statuses that `libmsgd.so` itself exports, as it starts.
//!
//! In `libmsgd.a` they are an ordinary message object, which has its own check.

use super::imports;
use super::module::{Module, Name};
use super::report::{self, Fault};
use crate::boundary::guard;

#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: extern "C" fn() = check;

extern "C" fn check() {
    guard((), || {
        let Some(library) = Module::around((&raw const CONSTRUCTOR).cast()) else { return };
        // A library that has `libmsgd.a` in it may export constants that are no statuses.
        let is_status = &|_, name: Name| name.has(b'$');
        if let Some((user, value)) = imports::misused(library, is_status) {
            report::once(user, Fault::Imported(value));
        } else if let Some(user) = imports::linked_by_gold(library, is_status) {
            report::once(user, Fault::Gold);
        }
    });
}
