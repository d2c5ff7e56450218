use std::fmt;

/// Why stored bytes were refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BadBytes {
    /// They do not begin as this kind of data does.
    Foreign,
    /// A later release wrote them.
    Version {
        /// The format version in the bytes.
        found: u16,
        /// The newest version that this release reads.
        known: u16,
    },
    /// They end early.
    Truncated,
    /// The named part is not as its writer left it.
    Damaged(&'static str),
}

impl BadBytes {
    pub(crate) fn check_version(found: u16, known: u16) -> Result<(), Self> {
        if found == known { Ok(()) } else { Err(Self::Version { found, known }) }
    }
}

impl fmt::Display for BadBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign => f.write_str("it was not written by msgd"),
            Self::Version { found, known } => {
                write!(f, "it has format version {found}, and this release reads version {known}")
            }
            Self::Truncated => f.write_str("it is cut short"),
            Self::Damaged(part) => write!(f, "its {part} is damaged"),
        }
    }
}

impl std::error::Error for BadBytes {}

/// A word that is not the code, language, name or field list that it was given as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadValue {
    /// `None` if there was no memory to copy it to.
    value: Option<String>,
    what: &'static str,
    remedy: &'static str,
}

impl BadValue {
    pub(crate) fn new(value: &str, what: &'static str, remedy: &'static str) -> Self {
        let mut copy = String::new();
        let has_room = copy.try_reserve_exact(value.len()).is_ok();
        Self { value: has_room.then(|| copy + value), what, remedy }
    }

    pub(crate) fn in_capitals(mut self) -> Self {
        self.value.iter_mut().for_each(|value| value.make_ascii_uppercase());
        self
    }
}

impl fmt::Display for BadValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(f, "`{}`", value.escape_debug())?,
            None => f.write_str("the value")?,
        }
        write!(f, " is not {}; {}", self.what, self.remedy)
    }
}

impl std::error::Error for BadValue {}
