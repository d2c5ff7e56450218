//! Small sources, for tests that are not about a format.

/// An OpenVMS source with these idents and texts. A symbol is the facility, `_` and the ident.
pub fn openvms(facility: &str, number: u32, messages: &[(&str, &str)]) -> String {
    let lines = messages.iter().map(|(ident, text)| format!("{ident} <{text}>\n"));
    format!(".FACILITY {facility},{number}\n.SEVERITY ERROR\n{}", lines.collect::<String>())
}

/// An OpenVMS source whose one message, `APP_HELLO`, has this text.
pub fn saying(text: &str) -> String {
    openvms("APP", 1, &[("HELLO", text)])
}
