use std::path::PathBuf;
use std::time::{Duration, Instant};

use msgd_client::{Language, Languages, Msgid, Snapshot, Supplement, Version};
use pyo3::exceptions::{PyKeyError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyTuple;

use crate::argument::Values;
use crate::convert::{FieldSetting, LanguageList, OwnedKey, exception};
use crate::message::Message;

/// Python runs signal handlers only between calls, so a wait comes up this often for Ctrl-C.
const SIGNAL_CHECK: Duration = Duration::from_millis(100);

/// A handle on the served messages. Threads may share it, and it survives a fork.
///
/// Opening does not fail for want of a daemon: one that starts later is found.
#[pyclass(module = "msgd", frozen, mapping)]
pub(crate) struct Client(msgd_client::Client);

impl Client {
    fn pin<'a>(&'a self, language: &'a Option<LanguageList>) -> Snapshot<'a> {
        match language {
            Some(list) => self.0.pin().speaking(&list.0),
            None => self.0.pin(),
        }
    }
}

fn message<'a>(
    domain: &'a str,
    parts: (Option<&'a str>, &'a str, Option<(&'a str, u64)>),
) -> Msgid<'a> {
    let (context, msgid, plural) = parts;
    let msgid = context.into_iter().fold(Msgid::new(domain, msgid), Msgid::context);
    plural.map_or(msgid, |(plural, count)| msgid.plural(plural, count))
}

/// A text that is right for C, such as one with `%2$s`, would make Python raise an error.
fn answer<'a>(pinned: &'a Snapshot<'_>, msgid: Msgid<'_>) -> Option<&'a str> {
    let mut forms = pinned.answers(msgid.into()).map(|(_, form)| form);
    forms.find(|form| !form.breaks_python).and_then(|form| str::from_utf8(form.text).ok())
}

#[pymethods]
impl Client {
    #[new]
    #[pyo3(signature = (catalog=None, language=None, *, supplement=None, runtime_dir=None))]
    fn new(
        catalog: Option<String>,
        language: Option<LanguageList>,
        supplement: Option<PathBuf>,
        runtime_dir: Option<PathBuf>,
    ) -> PyResult<Self> {
        let mut options = msgd_client::Client::options();
        if let Some(name) = catalog {
            options = options.catalog(&name);
        }
        if let Some(list) = language {
            options = options.languages(list.0);
        }
        if let Some(name) = supplement {
            options = options.supplement(Supplement::open(name).map_err(exception)?);
        }
        if let Some(directory) = runtime_dir {
            options = options.runtime_dir(directory);
        }
        options.open().map(Self).map_err(exception)
    }

    /// The message's line with its arguments filled in. An unknown key gives the NOMSG line.
    #[pyo3(signature = (key, /, *args, fields=None, language=None))]
    fn format(
        &self,
        key: OwnedKey,
        args: &Bound<'_, PyTuple>,
        fields: Option<FieldSetting>,
        language: Option<LanguageList>,
    ) -> PyResult<String> {
        let values = Values::new(args.iter())?;
        let fields = fields.map_or_else(msgd_client::fields, |setting| setting.0);
        Ok(self.pin(&language).line(key.as_key(), values).fields(fields).into_string())
    }

    /// Lines that explain one another, as $PUTMSG prints them. Each is a tuple (key, *args).
    #[pyo3(signature = (*messages, fields=None, language=None))]
    fn chain(
        &self,
        messages: &Bound<'_, PyTuple>,
        fields: Option<FieldSetting>,
        language: Option<LanguageList>,
    ) -> PyResult<String> {
        let split = |message: Bound<'_, PyAny>| {
            let malformed = || PyTypeError::new_err("each message is a tuple (key, *args)");
            let mut items = message.cast_into::<PyTuple>().map_err(|_| malformed())?.into_iter();
            Ok((items.next().ok_or_else(malformed)?.extract::<OwnedKey>()?, Values::new(items)?))
        };
        let messages = messages.iter().map(split).collect::<PyResult<Vec<_>>>()?;
        let fields = fields.map_or_else(msgd_client::fields, |setting| setting.0);
        let pinned = self.pin(&language);
        let (mut text, mut has_lines) = (Vec::new(), false);
        for (key, values) in messages {
            pinned
                .line(key.as_key(), values)
                .fields(fields)
                .put_in_chain(&mut has_lines, &mut text);
        }
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// The message, or None if it is unknown.
    #[pyo3(signature = (key, /, *, language=None))]
    fn get(&self, key: OwnedKey, language: Option<LanguageList>) -> Option<Message> {
        self.pin(&language).get(key.as_key()).map(Message::from)
    }

    /// The text with its directives left in, or None if the message is unknown.
    #[pyo3(signature = (key, /, *, language=None))]
    fn text(&self, key: OwnedKey, language: Option<LanguageList>) -> Option<String> {
        self.pin(&language).text(key.as_key()).map(str::to_owned)
    }

    /// A gettext message in the best language that has it, or else as it is reworded, or else the
    /// original. Its conversions are left in.
    #[pyo3(signature = (domain, msgid, /, *, context=None, plural=None, count=1, language=None))]
    fn translate(
        &self,
        domain: PyBackedStr,
        msgid: PyBackedStr,
        context: Option<PyBackedStr>,
        plural: Option<PyBackedStr>,
        count: u64,
        language: Option<LanguageList>,
    ) -> String {
        let msgid =
            message(&domain, (context.as_deref(), &msgid, plural.as_deref().zip(Some(count))));
        answer(&self.pin(&language), msgid).unwrap_or(msgid.original()).to_owned()
    }

    /// For Translations: the text in the first of just these languages that has one. The standard
    /// library takes any object for a msgid, and so what is no text is only a miss.
    #[pyo3(signature = (domain, asked, languages, /))]
    fn _served(
        &self,
        domain: PyBackedStr,
        asked: &Bound<'_, PyAny>,
        languages: Vec<PyBackedStr>,
    ) -> Option<String> {
        type Parts = (Option<PyBackedStr>, PyBackedStr, Option<(PyBackedStr, u64)>);
        let (context, msgid, plural): Parts = asked.extract().ok()?;
        let plural = plural.as_ref().map(|(plural, count)| (&**plural, *count));
        let msgid = message(&domain, (context.as_deref(), &msgid, plural));
        languages.iter().filter_map(|name| Language::new(name)).find_map(|language| {
            answer(&self.0.pin().speaking(&Languages::exactly(language)), msgid).map(str::to_owned)
        })
    }

    fn __getitem__(&self, key: &Bound<'_, PyAny>) -> PyResult<Message> {
        self.get(key.extract()?, None).ok_or_else(|| PyKeyError::new_err((key.clone().unbind(),)))
    }

    fn __contains__(&self, key: OwnedKey) -> bool {
        self.0.get(key.as_key()).is_some()
    }

    /// Sleeps until there is a version later than `seen` (by default the current one), and
    /// returns it. Returns None after `timeout` seconds. Other threads run meanwhile.
    #[pyo3(signature = (seen=None, timeout=None))]
    fn wait(
        &self,
        py: Python<'_>,
        seen: Option<u64>,
        timeout: Option<f64>,
    ) -> PyResult<Option<u64>> {
        let seen = seen.map_or_else(|| self.0.version(), Version);
        let seconds = timeout.unwrap_or(f64::INFINITY);
        if seconds.is_nan() {
            return Err(PyValueError::new_err("the timeout is not a number"));
        }
        let timeout = Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX);
        let start = Instant::now();
        loop {
            let left = timeout.saturating_sub(start.elapsed());
            let version = py.detach(|| self.0.wait(seen, Some(left.min(SIGNAL_CHECK))));
            if version.is_some() || left <= SIGNAL_CHECK {
                return Ok(version.map(|version| version.0));
            }
            py.check_signals()?;
        }
    }

    /// If the client is stale, looks for the daemon now, and raises if no region can be used.
    fn refresh(&self) -> PyResult<()> {
        self.0.refresh().map_err(exception)
    }

    /// Counts what the daemon has published. It is 0 until a daemon is found.
    #[getter]
    fn version(&self) -> u64 {
        self.0.version().0
    }

    /// The languages that lookups try, best first.
    #[getter]
    fn languages(&self) -> Vec<&str> {
        self.0.languages().as_slice().iter().map(|language| language.as_str()).collect()
    }

    /// Whether edits are not arriving. Lookups go on answering from what was last served.
    #[getter]
    fn is_stale(&self) -> bool {
        self.0.is_stale()
    }

    fn __repr__(&self) -> String {
        let stale = if self.is_stale() { ", stale" } else { "" };
        format!("<msgd.Client version {}, {}{stale}>", self.version(), self.languages().join(":"))
    }
}
