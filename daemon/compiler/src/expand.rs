use msgd_format::catalog::{Catalog, Format};

/// Writes a compiled catalog as UTF-8 source that compiles to the same catalog. `None` if it is of
/// a format that a later release added.
pub fn expand(catalog: Catalog<'_>) -> Option<String> {
    match catalog.format()? {
        Format::OpenVms => Some(crate::openvms::expand::source(catalog)),
        Format::Mpe => Some(crate::mpe::expand::source(catalog)),
        Format::Stdl => Some(crate::stdl::expand::source(catalog)),
        Format::XOpen => Some(crate::xopen::expand::source(catalog)),
        _ => None,
    }
}
