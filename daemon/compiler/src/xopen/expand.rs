pub(crate) fn source(_: msgd_format::catalog::Catalog<'_>) -> String {
    String::new()
}
