//! The gettext family. `docs/gettext.md` says what it promises.
//!
//! The calls that set a domain or a binding go to the C library, and are noted here. Asking it for a
//! binding would take a lock for writing, which any lookup that a `fork` cut short holds for ever.

mod audit;
mod call;
mod copy;
mod domain;
mod installed;
mod lookup;
mod routines;
mod served;
mod theirs;
mod view;
mod wish;
