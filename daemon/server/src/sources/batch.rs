//! Sources that have been read, and the threads that compile the small ones together.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::time::Duration;
use std::{fs, io, thread};

use msgd_compiler::{Diagnostic, Options, Origin};
use msgd_format::checksum;

use super::walk::Stamp;
use super::{Found, compile, home_of, read_file};
use crate::service::Outcome;
use crate::status::unix_now;

/// The time between the two readings of a file that no event vouches for.
pub(super) const SECOND_READING: Duration = Duration::from_millis(25);

/// The file's size, and its stamp if it is old enough for a further change to be sure to alter that.
pub(super) fn size_and_stamp(found: &Found) -> (usize, Option<Stamp>) {
    let Ok(file) = fs::metadata(&found.location.path) else { return (0, None) };
    let stamp = Stamp::from(&file);
    (file.len() as usize, (stamp.changed.0.abs_diff(unix_now() as i64) > 2).then_some(stamp))
}

/// A file's bytes, or why they could not be read.
pub(super) struct Content {
    pub bytes: io::Result<Vec<u8>>,
    pub digest: u64,
}

impl Content {
    pub fn of(path: &Path, origin: &Origin) -> Self {
        let bytes = read_file(path);
        let content = bytes
            .as_ref()
            .map_or_else(|error| checksum(error.to_string().as_bytes()), |bytes| checksum(bytes));
        // The same bytes compile differently in another release or language, or beside another template.
        let templates = home_of(path).templates.join("/");
        let context = format!("{} {}{templates}", env!("CARGO_PKG_VERSION"), origin.language);
        Self { bytes, digest: content ^ checksum(context.as_bytes()) }
    }

    pub fn is_missing(&self) -> bool {
        self.bytes.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
    }

    pub fn compile(self, path: &Path, origin: &Origin) -> Outcome {
        let attempt = || compile(path, origin, &self.bytes, &Options::default()).into();
        // Otherwise one such file would end every daemon that started, and with it all reloads.
        panic::catch_unwind(AssertUnwindSafe(attempt))
            .unwrap_or_else(|_| Outcome::failed(origin, compiler_failed(&path.to_string_lossy())))
    }
}

pub(super) fn compiler_failed(file: &str) -> Diagnostic {
    Diagnostic::error(file, "msgd's compiler failed on it", "report this as a bug")
}

pub(super) struct Read {
    pub found: Found,
    pub stamp: Option<Stamp>,
    pub content: Content,
}

/// A source that was compiled.
pub(super) struct Fresh {
    pub found: Found,
    pub stamp: Option<Stamp>,
    /// `None` if the same content deserves another try.
    pub digest: Option<u64>,
    pub outcome: Outcome,
}

impl Read {
    pub fn of(found: Found, stamp: Option<Stamp>) -> Self {
        let content = Content::of(&found.location.path, &found.origin);
        // A failure to read may pass without the file changing, and so may a change while reading.
        let stamp = stamp.filter(|_| content.bytes.is_ok() && size_and_stamp(&found).1 == stamp);
        Self { found, stamp, content }
    }

    fn compile(self) -> Fresh {
        let Self { found, stamp, content } = self;
        let digest = Some(content.digest);
        Fresh {
            outcome: content.compile(&found.location.path, &found.origin),
            found,
            stamp,
            digest,
        }
    }
}

pub(super) fn compile_all(batch: Vec<Read>) -> Vec<Fresh> {
    if batch.len() <= 1 {
        return batch.into_iter().map(Read::compile).collect();
    }
    let workers = thread::available_parallelism().map_or(1, usize::from).min(batch.len()).min(8);
    let (queue, results) = (crossbeam::queue::SegQueue::new(), crossbeam::queue::SegQueue::new());
    batch.into_iter().for_each(|read| queue.push(read));
    let work = || std::iter::from_fn(|| queue.pop()).for_each(|read| results.push(read.compile()));
    thread::scope(|scope| {
        // This thread works too, so it does not matter if no other can be had.
        (1..workers).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work));
        work();
    });
    let mut fresh: Vec<Fresh> = results.into_iter().collect();
    fresh.sort_by(|a, b| a.found.location.key.cmp(&b.found.location.key));
    fresh
}
