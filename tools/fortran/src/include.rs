//! The modules that libmsgd has, and the ways that OpenVMS programs name them.

/// A file in libmsgd's directory of OpenVMS headers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Module {
    /// With its brackets.
    pub name: &'static str,
    /// What the names of its statuses begin with.
    pub prefix: Option<&'static str>,
    /// The functions that it declares under a second name, for rewritten calls.
    pub aliases: &'static [&'static str],
}

impl Module {
    /// The one that a status of this name would be in.
    pub fn of_status(name: &str) -> Option<Self> {
        MODULES.into_iter().find(|module| module.prefix.is_some_and(|it| name.starts_with(it)))
    }
}

const fn statuses(name: &'static str, prefix: &'static str) -> Module {
    Module { name, prefix: Some(prefix), aliases: &[] }
}

const MODULES: [Module; 9] = [
    statuses("($SSDEF)", "SS$_"),
    statuses("($RMSDEF)", "RMS$_"),
    statuses("($SHRDEF)", "SHR$_"),
    statuses("($LIBDEF)", "LIB$_"),
    statuses("($STRDEF)", "STR$_"),
    statuses("($CLIMSGDEF)", "CLI$_"),
    Module { name: "($STSDEF)", prefix: None, aliases: &[] },
    Module { name: "($SYSSRVNAM)", prefix: None, aliases: &["MSGD_F_SYS$EXIT"] },
    Module {
        name: "(LIB$ROUTINES)",
        prefix: None,
        aliases: &[
            "MSGD_F_LIB$MATCH_COND",
            "MSGD_F_LIB$PUT_OUTPUT",
            "MSGD_F_LIB$SYS_FAO",
            "MSGD_F_LIB$SYS_FAOL",
        ],
    },
];

/// What an INCLUDE line names.
pub enum Target<'a> {
    Ours(Module),
    /// Another module of the system's library. It has none of our modules' statuses.
    System(&'a str),
    File(&'a str),
}

impl<'a> Target<'a> {
    pub fn of(quoted: &'a str) -> Self {
        let name = without_listing(quoted);
        let plain = name.to_ascii_uppercase().replace([' ', '\t'], "");
        let (library, module) = plain.split_at(plain.find('(').unwrap_or(0));
        let library = library.trim_start_matches("SYS$LIBRARY:").trim_end_matches(".TLB");
        match MODULES.iter().find(|it| it.name == module) {
            _ if !matches!(library, "" | "FORSYSDEF") => Self::File(name),
            Some(&module) => Self::Ours(module),
            None if module.starts_with('(') && module.contains('$') => Self::System(name),
            None => Self::File(name),
        }
    }

    /// The file's name.
    pub fn name(&self) -> &'a str {
        match *self {
            Self::Ours(module) => module.name,
            Self::System(name) | Self::File(name) => name,
        }
    }
}

/// `/LIST` and `/NOLIST` may be cut short after a module's name.
fn without_listing(quoted: &str) -> &str {
    let Some((name, qualifier)) = quoted.rsplit_once('/') else { return quoted.trim() };
    let (name, qualifier) = (name.trim(), qualifier.trim().to_ascii_uppercase());
    let word = qualifier.trim_start_matches("NO");
    let is_listing = word == "LIST" || name.ends_with(')') && "LIST".starts_with(word);
    if is_listing { name } else { quoted.trim() }
}
