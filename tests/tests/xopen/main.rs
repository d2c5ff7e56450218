//! X/Open catalogs: the drop-in catgets, gencat and expand, beside glibc's own.

mod catgets;
mod differential;
mod gencat;
mod host;
mod lifetime;
mod program;
mod tcsh;
