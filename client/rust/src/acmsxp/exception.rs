use std::fmt;

use msgd_format::{Class, Language};

use super::CharacterSet;

/// Why GET MESSAGE gave no text. [`Exception::class`] is what ACMSxp raises for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exception {
    /// No group has the name or the UUID.
    UnknownGroup,
    /// The group is not defined for the language.
    UnknownLanguage,
    /// The group has no such message in the language.
    UnknownMessage,
    /// The source is neither 0 nor 1.
    Source(i32),
    /// A system message was asked for in a group given by name.
    SystemGroupName,
    /// The character set of the INTO field or a USING field cannot hold the text's language.
    CharacterSet(CharacterSet, Language),
}

impl Exception {
    /// NO-OUTPUT-ERROR for what is unknown, and AP-EXECUTION-FAULT for the rest.
    pub fn class(self) -> Class {
        match self {
            Self::UnknownGroup | Self::UnknownLanguage | Self::UnknownMessage => {
                Class::NO_OUTPUT_ERROR
            }
            Self::Source(_) | Self::SystemGroupName | Self::CharacterSet(..) => {
                Class::AP_EXECUTION_FAULT
            }
        }
    }
}

/// The class's name, then the cause.
impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.class())?;
        match self {
            Self::UnknownGroup => f.write_str("no such message group is known"),
            Self::UnknownLanguage => f.write_str("the group is not defined for this language"),
            Self::UnknownMessage => f.write_str("the group has no such message in this language"),
            Self::Source(value) => {
                write!(f, "the source is {value}, not 0 (system) or 1 (application)")
            }
            Self::SystemGroupName => f.write_str("system messages have no group name"),
            Self::CharacterSet(set, language) => {
                write!(f, "a {} field cannot hold a text in {language}", set.name())
            }
        }
    }
}

impl std::error::Error for Exception {}
