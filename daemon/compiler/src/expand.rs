use msgd_format::catalog::{Catalog, Format};

/// Writes a compiled catalog as UTF-8 source that compiles to the same catalog. `None` if it is of
/// a format that a later release added.
pub fn expand(catalog: Catalog<'_>) -> Option<String> {
    let (comment, source) = match catalog.format()? {
        Format::OpenVms => ('!', crate::openvms::expand::source(catalog)),
        Format::Mpe => ('$', crate::mpe::expand::source(catalog)),
        Format::Stdl => ('!', crate::stdl::expand::source(catalog)),
        Format::XOpen => ('$', crate::xopen::expand::source(catalog)),
        Format::Gettext => return catalog.msgids().map(crate::gettext::expand::source),
        _ => return None,
    };
    Some(match catalog.written_in() {
        own if own == catalog.language() => source,
        said => format!("{comment} language={said}\n{source}"),
    })
}
