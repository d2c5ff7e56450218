//! Sources that have been read, and the workers that compile them.

use std::panic::{self, AssertUnwindSafe};
use std::{fs, io, thread};

use msgd_compiler::{Compiled, Diagnostic, Options};
use msgd_format::checksum;

use super::walk::Stamp;
use super::{Found, compile, read_file};
use crate::service::Location;
use crate::status::unix_now;

/// A source that was compiled.
pub(crate) struct Fresh {
    pub location: Location,
    pub digest: u64,
    pub compiled: Compiled,
}

/// The file's stamp, if it is old enough for a further change to be sure to alter it.
pub(super) fn settled_stamp(found: &Found) -> Option<Stamp> {
    let stamp = Stamp::from(&fs::metadata(&found.location.path).ok()?);
    (stamp.changed.0.abs_diff(unix_now() as i64) > 2).then_some(stamp)
}

pub(super) struct Read {
    pub found: Found,
    pub stamp: Option<Stamp>,
    pub bytes: io::Result<Vec<u8>>,
    pub digest: u64,
}

impl Read {
    pub fn of(found: Found, stamp: Option<Stamp>) -> Self {
        let bytes = read_file(&found.location.path);
        let content = bytes
            .as_ref()
            .map_or_else(|error| checksum(error.to_string().as_bytes()), |bytes| checksum(bytes));
        // Another release may compile the same bytes differently.
        let digest = content ^ checksum(env!("CARGO_PKG_VERSION").as_bytes());
        // A failure to read may pass without the file changing, and so may a change while reading.
        let stamp = stamp.filter(|_| bytes.is_ok() && settled_stamp(&found) == stamp);
        Self { found, stamp, bytes, digest }
    }

    fn compile(self) -> Fresh {
        let Found { location, origin, .. } = self.found;
        let attempt = || compile(&location.path, &origin, &self.bytes, &Options::default());
        // Otherwise one such file would end every daemon that started, and with it all reloads.
        let mut compiled = panic::catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| {
            let (file, cause) = (location.path.to_string_lossy(), "msgd's compiler failed on it");
            Compiled::failed(&origin, Diagnostic::error(&file, cause, "report this as a bug"))
        });
        compiled.texts.clear();
        Fresh { location, digest: self.digest, compiled }
    }
}

pub(super) fn compile_all(batch: Vec<Read>) -> Vec<Fresh> {
    if batch.len() <= 1 {
        return batch.into_iter().map(Read::compile).collect();
    }
    let workers = thread::available_parallelism().map_or(1, usize::from).min(batch.len()).min(8);
    let (queue, results) = (crossbeam::queue::SegQueue::new(), crossbeam::queue::SegQueue::new());
    batch.into_iter().for_each(|read| queue.push(read));
    thread::scope(|scope| {
        for _ in 0..workers {
            scope.spawn(|| {
                std::iter::from_fn(|| queue.pop()).for_each(|read| results.push(read.compile()))
            });
        }
    });
    let mut fresh: Vec<Fresh> = results.into_iter().collect();
    fresh.sort_by(|a, b| a.location.key.cmp(&b.location.key));
    fresh
}
