use std::fmt;

use msgd_format::Fields;
use msgd_format::template::Arguments;

use crate::{Key, Snapshot, environment};

/// Messages that explain one another, as `$PUTMSG` prints them: `%` begins the first line and `-`
/// the rest. All come from one version.
///
/// ```
/// use msgd_client::{Client, args};
///
/// let client = Client::open();
/// let report = client.chain().then(0x0095_109A, args!["a.txt"]).then("RMS$_FNF", args![]);
/// assert_eq!(
///     report.to_string(),
///     "%TYPE-E-OPENIN, error opening a.txt as input\n-RMS-E-FNF, file not found"
/// );
/// ```
#[derive(Debug)]
#[must_use = "a chain does nothing until it is written"]
pub struct Chain<'c> {
    snapshot: Snapshot<'c>,
    fields: Fields,
    text: Vec<u8>,
}

impl<'c> Chain<'c> {
    pub(crate) fn new(snapshot: Snapshot<'c>) -> Self {
        Self { snapshot, fields: environment::fields(), text: Vec::new() }
    }

    /// Shows these fields in the lines that follow.
    pub fn fields(self, fields: Fields) -> Self {
        Self { fields, ..self }
    }

    /// Adds a line. With every field off it adds nothing, not even an empty line.
    pub fn then<'k>(mut self, key: impl Into<Key<'k>>, arguments: impl Arguments) -> Self {
        let line = self.snapshot.line(key.into(), arguments).fields(self.fields);
        line.put_in_chain(&mut !self.text.is_empty(), &mut self.text);
        self
    }
}

impl fmt::Display for Chain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.text))
    }
}
