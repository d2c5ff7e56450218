//! The native half of the Python package. `msgd/_msgd.pyi` gives its types.

#![cfg(feature = "extension")]

mod argument;
mod client;
mod convert;
mod message;

use pyo3::prelude::*;

#[pymodule]
mod _msgd {
    use pyo3::prelude::*;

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

    /// Sets the fields for all Python code in the process, as SET MESSAGE does.
    #[pyfunction]
    fn set_fields(fields: FieldSetting) {
        msgd_client::set_fields(fields.0);
    }
}
