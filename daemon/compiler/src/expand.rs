use msgd_format::catalog::{Catalog, Format};

/// Writes a compiled catalog as UTF-8 source that compiles to the same catalog. `None` if it is of
/// a format that a later release added.
pub fn expand(catalog: Catalog<'_>) -> Option<String> {
    match catalog.format()? {
        Format::OpenVms => Some(crate::openvms::expand::source(catalog)),
        _ => None,
    }
}
