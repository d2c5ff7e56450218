//! Something to tell about a statement.

use msgd_compiler::Level;

pub struct Finding {
    pub level: Level,
    /// In the statement's code.
    pub at: usize,
    pub cause: String,
    pub remedy: String,
}

impl Finding {
    pub fn error(at: usize, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { level: Level::Error, at, cause: cause.into(), remedy: remedy.into() }
    }

    pub fn warning(at: usize, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { level: Level::Warning, ..Self::error(at, cause, remedy) }
    }
}
