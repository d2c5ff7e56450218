use msgd_client::Severity;
use pyo3::prelude::*;

use crate::convert::python_severity;

/// A copy of a message as it was when it was looked up.
#[pyclass(module = "msgd", frozen, eq, hash)]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Message {
    /// The text with its directives left in.
    #[pyo3(get)]
    text: String,
    /// The name of the catalog that answered.
    #[pyo3(get)]
    catalog: String,
    /// The language that answered. The base language is "C".
    #[pyo3(get)]
    language: String,
    /// The symbol, if it has one.
    #[pyo3(get)]
    symbol: Option<String>,
    /// The code that it was looked up by, or else its own. Only OpenVMS messages have one.
    #[pyo3(get)]
    code: Option<u32>,
    /// The facility's name. Only OpenVMS messages have one.
    #[pyo3(get)]
    facility: Option<String>,
    /// The ident. Only OpenVMS messages have one.
    #[pyo3(get)]
    ident: Option<String>,
    /// The number of its set. OpenVMS messages have none.
    #[pyo3(get)]
    set: Option<u32>,
    /// Its number in its set or facility.
    #[pyo3(get)]
    number: u32,
    severity: Option<Severity>,
}

impl From<msgd_client::Message<'_>> for Message {
    fn from(message: msgd_client::Message<'_>) -> Self {
        let optional = |name: &str| (!name.is_empty()).then(|| name.to_owned());
        let id = message.entry().id();
        Self {
            text: message.text().to_owned(),
            catalog: message.catalog().to_owned(),
            language: message.language().to_string(),
            symbol: optional(message.symbol()),
            code: message.code().map(|code| code.0),
            facility: optional(message.facility()),
            ident: optional(message.ident()),
            set: id.group.as_set(),
            number: id.number,
            severity: message.severity(),
        }
    }
}

#[pymethods]
impl Message {
    /// The severity in its code.
    #[getter]
    fn severity<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.severity.map(|severity| python_severity(py, severity)).transpose()
    }

    fn __repr__(&self) -> String {
        let Self { catalog, language, text, number, .. } = self;
        let numbered = || format!("{}.{number}", self.set.unwrap_or_default());
        let label = self.symbol.clone().unwrap_or_else(numbered);
        format!("<msgd.Message {label} of {catalog} ({language}): {text:?}>")
    }
}
