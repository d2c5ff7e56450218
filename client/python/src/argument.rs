//! Python values as the arguments of a message.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use msgd_client::format::template::{Kind, Time};
use msgd_client::{Arg, Arguments};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyByteArray, PyBytes, PyDateTime, PyDelta, PyFloat, PyString};

/// OpenVMS counts time in units of 100 ns.
const TICKS_A_SECOND: f64 = 1e7;

enum Value {
    Text(String),
    Bytes(PyBackedBytes),
    Scalar(Arg<'static>),
}

/// Converted before a version is pinned, since a conversion can run any Python code.
pub(crate) struct Values(Vec<Value>);

impl Values {
    pub fn new<'py>(objects: impl Iterator<Item = Bound<'py, PyAny>>) -> PyResult<Self> {
        objects.map(|object| Value::new(&object)).collect::<PyResult<_>>().map(Self)
    }
}

impl Value {
    fn new(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = object.py();
        if let Ok(text) = object.cast::<PyString>() {
            Ok(Self::text(text))
        } else if let Some(scalar) = scalar(object)? {
            Ok(Self::Scalar(scalar))
        } else if object.is_instance_of::<PyBytes>() || object.is_instance_of::<PyByteArray>() {
            Ok(Self::Bytes(object.extract()?))
        } else if object.get_type().hasattr(intern!(py, "__fspath__"))? {
            let path = py.import(intern!(py, "os"))?.call_method1("fsdecode", (object,))?;
            Ok(Self::text(&path.str()?))
        } else {
            Ok(Self::text(&object.str()?))
        }
    }

    fn text(text: &Bound<'_, PyString>) -> Self {
        Self::Text(text.to_string_lossy().into_owned())
    }
}

/// An integer of more than 64 bits is not one, so it shows whole, in a mark, and is never cut.
fn scalar(object: &Bound<'_, PyAny>) -> PyResult<Option<Arg<'static>>> {
    Ok(if let Ok(number) = object.extract::<i64>() {
        Some(number.into())
    } else if let Ok(number) = object.cast::<PyFloat>() {
        Some(number.value().into())
    } else if let Ok(number) = object.extract::<u64>() {
        Some(number.into())
    } else if object.is_instance_of::<PyDateTime>() {
        moment(object).map(Arg::Moment)
    } else if object.is_instance_of::<PyDelta>() {
        let seconds: f64 = object.call_method0("total_seconds")?.extract()?;
        // An interval is stored negated, and zero would mean "now".
        let ticks = ((seconds * TICKS_A_SECOND).round() as i64).max(1);
        (seconds >= 0.0).then_some(Arg::Time(Time(-ticks)))
    } else {
        None
    })
}

/// `None` for the years at the ends of the range, which have no time stamp.
fn moment(datetime: &Bound<'_, PyAny>) -> Option<SystemTime> {
    let seconds: f64 = datetime.call_method0("timestamp").ok()?.extract().ok()?;
    let distance = Duration::from_micros((seconds.abs() * 1e6).round() as u64);
    if seconds < 0.0 { UNIX_EPOCH.checked_sub(distance) } else { UNIX_EPOCH.checked_add(distance) }
}

impl Arguments for Values {
    fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
        Some(match self.0.as_slice().get(position)? {
            // Python has no type for a character.
            Value::Text(text) if kind == Kind::Char => text.parse().map_or(text.into(), Arg::Char),
            Value::Text(text) => text.into(),
            Value::Bytes(bytes) => Arg::Text(bytes),
            Value::Scalar(scalar) => *scalar,
        })
    }
}
