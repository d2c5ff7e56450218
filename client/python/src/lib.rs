//! The native half of the Python package. `msgd/_msgd.pyi` gives its types.

#![cfg(feature = "extension")]

mod argument;
mod client;
mod convert;
mod message;

use pyo3::prelude::*;

#[pymodule]
mod _msgd {
    use msgd_client::Languages;
    use pyo3::prelude::*;
    use pyo3::pybacked::PyBackedBytes;
    use pyo3::types::PyString;

    #[pymodule_export]
    use crate::client::Client;
    use crate::convert::{self, FieldSetting};
    #[pymodule_export]
    use crate::message::Message;

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    /// The fields that lines show unless a call says otherwise: MSGD_FIELDS, until set_fields.
    #[pyfunction]
    fn fields(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        convert::python_fields(py, msgd_client::fields())
    }

    /// Turns an HTTP Accept-Language header, as it came, into a list for any `language=`. A tag
    /// that cannot be used is passed over. With none, the list is "C".
    #[pyfunction]
    #[pyo3(signature = (header, /))]
    fn accept_language(header: Option<&Bound<'_, PyAny>>) -> PyResult<String> {
        let languages = match header.map(|it| (it, it.cast::<PyString>())) {
            Some((_, Ok(text))) => Languages::accepting(&*text.to_string_lossy()),
            Some((bytes, Err(_))) => Languages::accepting(bytes.extract::<PyBackedBytes>()?),
            None => Languages::BASE,
        };
        Ok(languages.to_string())
    }

    /// Sets the fields for all Python code in the process, as SET MESSAGE does.
    #[pyfunction]
    fn set_fields(fields: FieldSetting) {
        msgd_client::set_fields(fields.0);
    }
}
