//! Keys, fields, severities and errors, between Python and the client.

use msgd_client::{Error, Fields, Key, Languages, Severity};
use pyo3::exceptions::{PyOSError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyInt, PyString, PyTuple, PyType};

/// A [`Key`] that holds its symbol.
pub(crate) enum OwnedKey {
    Code(u32),
    Symbol(PyBackedStr),
    Number(u32, u32),
}

impl OwnedKey {
    pub fn as_key(&self) -> Key<'_> {
        match self {
            Self::Code(code) => (*code).into(),
            Self::Symbol(symbol) => Key::Symbol(symbol.as_bytes()),
            Self::Number(set, number) => (*set, *number).into(),
        }
    }
}

impl FromPyObject<'_, '_> for OwnedKey {
    type Error = PyErr;

    fn extract(key: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if key.is_instance_of::<PyString>() {
            Ok(Self::Symbol(key.extract()?))
        } else if key.is_instance_of::<PyTuple>() && key.len()? == 2 {
            Ok(Self::Number(number(&key.get_item(0)?)?, number(&key.get_item(1)?)?))
        } else {
            number(&key).map(Self::Code)
        }
    }
}

fn number(value: &Bound<'_, PyAny>) -> PyResult<u32> {
    value.extract().or_else(|_| {
        Err(if value.is_instance_of::<PyInt>() {
            PyValueError::new_err(format!("{value} is not a message number: use 0 to 0xFFFFFFFF"))
        } else {
            let given = value.repr()?;
            PyTypeError::new_err(format!("a key is a code, a symbol or (set, number), not {given}"))
        })
    })
}

/// `msgd.Fields`, or a string such as `MSGD_FIELDS` takes.
pub(crate) struct FieldSetting(pub Fields);

impl FromPyObject<'_, '_> for FieldSetting {
    type Error = PyErr;

    fn extract(setting: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if !setting.is_instance_of::<PyString>() {
            return Ok(Self(Fields::from_bits(setting.extract()?)));
        }
        let fields = msgd_client::fields().apply(&setting.extract::<PyBackedStr>()?);
        fields.map(Self).map_err(|error| exception(error.into()))
    }
}

/// Languages in order of preference, such as `pt_BR:es`.
pub(crate) struct LanguageList(pub Languages);

impl FromPyObject<'_, '_> for LanguageList {
    type Error = PyErr;

    fn extract(list: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let languages = list.extract::<PyBackedStr>()?.parse::<Languages>();
        languages.map(Self).map_err(|error| exception(error.into()))
    }
}

pub(crate) fn python_fields(py: Python<'_>, fields: Fields) -> PyResult<Bound<'_, PyAny>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    CLASS.import(py, "msgd._types", "Fields")?.call1((fields.bits(),))
}

pub(crate) fn python_severity(py: Python<'_>, severity: Severity) -> PyResult<Bound<'_, PyAny>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    CLASS.import(py, "msgd._types", "Severity")?.call1((severity as u8,))
}

pub(crate) fn exception(error: Error) -> PyErr {
    let text = error.to_string();
    match error {
        // Given a number, OSError picks its subclass.
        Error::Io(_, cause) => match cause.raw_os_error() {
            Some(number) => PyOSError::new_err((number, text)),
            None => PyOSError::new_err(text),
        },
        Error::Untrusted(_) => PyOSError::new_err(text),
        _ => PyValueError::new_err(text),
    }
}
