use std::fmt;

const NAMES: [(i8, &str); 19] = [
    (-10, "ENV-UNSPECIFIED-FAULT"),
    (-9, "AP-PROCESSING-FAULT"),
    (-8, "SYSTEM-ENTRY-FAULT"),
    (-7, "ENV-EXECUTION-FAULT"),
    (-6, "AP-EXECUTION-FAULT"),
    (-5, "AP-RESPONSE-FAULT"),
    (-4, "ENV-INVOCATION-FAULT"),
    (-3, "AP-INVOCATION-FAULT"),
    (-2, "FATAL-EXECUTION-FAULT"),
    (-1, "FATAL-TIMEOUT-FAULT"),
    (1, "ENV-INVOCATION-ERROR"),
    (2, "TXN-FAILURE-ERROR"),
    (3, "AP-INCOMPLETE-ERROR"),
    (4, "TXN-TIMEOUT-ERROR"),
    (5, "TXN-INCOMPLETE-ERROR"),
    (6, "ENV-EXECUTION-ERROR"),
    (7, "REQUEST-TIMEOUT-ERROR"),
    (8, "INVALID-INPUT-ERROR"),
    (9, "NO-OUTPUT-ERROR"),
];

/// An ACMSxp exception class. A fault's number is negative, and an error's positive.
///
/// ```
/// use msgd_format::Class;
///
/// assert_eq!(Class::named("no-output-error").map(Class::number), Some(9));
/// assert_eq!(Class::new(-6).map(Class::name), Some("AP-EXECUTION-FAULT"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class(i8);

impl Class {
    /// The program asked for something that cannot be done.
    pub const AP_EXECUTION_FAULT: Self = Self(-6);
    /// What was asked for was not found.
    pub const NO_OUTPUT_ERROR: Self = Self(9);

    /// Every class, ascending by number.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        NAMES.iter().map(|&(number, _)| Self(number))
    }

    /// The class with this number.
    pub fn new(number: i8) -> Option<Self> {
        Self::all().find(|class| class.0 == number)
    }

    /// The class with this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|row| row.1.eq_ignore_ascii_case(name)).map(|row| Self(row.0))
    }

    /// Its number.
    pub fn number(self) -> i8 {
        self.0
    }

    /// Its name, in upper case.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|row| row.0 == self.0).map_or("", |row| row.1)
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
