//! The measurements. Each takes a site, and adds samples.

pub mod compiling;
pub mod files;
pub mod gettext;
pub mod live;
pub mod memory;
pub mod native;
pub mod python;
pub mod rust;

/// Where a site has the catalog that is measured.
pub const SOURCE: &str = "catalogs/bench.msg";
