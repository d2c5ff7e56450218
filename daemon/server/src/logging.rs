//! Logs go to the journal with fields, or plainly to standard error.

use std::collections::HashMap;
use std::os::unix::fs::MetadataExt;
use std::time::{Duration, Instant};
use std::{env, fs, io};

use msgd_compiler::{Diagnostic, Level};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::fmt::format;
use tracing_subscriber::prelude::*;

pub(crate) fn start(quiet: bool) {
    let registry = tracing_subscriber::registry().with(if quiet {
        LevelFilter::WARN
    } else {
        LevelFilter::INFO
    });
    match is_journal().then(tracing_journald::layer).and_then(Result::ok) {
        Some(journal) => registry.with(journal.with_field_prefix(Some("MSGD".to_owned()))).init(),
        None => {
            // The message already holds what the fields say.
            let message_alone = format::debug_fn(|out, field, value| match field.name() {
                "message" => write!(out, "msgd: {value:?}"),
                _ => Ok(()),
            });
            let plain = tracing_subscriber::fmt::layer()
                .without_time()
                .with_target(false)
                .with_level(false);
            registry
                .with(
                    plain
                        .fmt_fields(message_alone)
                        .with_writer(io::stderr)
                        .log_internal_errors(false),
                )
                .init();
        }
    }
}

/// The variable is inherited, so it counts only if it names this process's standard error.
fn is_journal() -> bool {
    let stream = fs::metadata("/proc/self/fd/2").map(|own| format!("{}:{}", own.dev(), own.ino()));
    stream.is_ok_and(|own| env::var("JOURNAL_STREAM").is_ok_and(|named| named == own))
}

/// Logs a diagnostic about `catalog` as one line.
pub(crate) fn diagnostic(catalog: &str, diagnostic: &Diagnostic) {
    let (file, line) = (diagnostic.file.as_str(), diagnostic.line);
    match diagnostic.level {
        Level::Error => tracing::error!(catalog, file, line, "error: {diagnostic}"),
        _ => tracing::warn!(catalog, file, line, "warning: {diagnostic}"),
    }
}

/// Keeps a storm of saves to one catalog from flooding the log, or hiding news of the others.
#[derive(Default)]
pub(crate) struct Throttle {
    /// When each subject's window began, and its reports since.
    windows: HashMap<String, (Instant, u32)>,
    all: Option<(Instant, u32)>,
}

impl Throttle {
    const WINDOW: Duration = Duration::from_secs(10);
    const REPORTS: u32 = 20;
    /// For all subjects together, since a storm may be of ever new names.
    const ALL_REPORTS: u32 = 200;

    /// Whether to log another report about `subject`.
    pub fn admits(&mut self, subject: &str) -> bool {
        const REST: &str = "left out of the log for up to 10 s; `msgctl status` is current";
        self.all.take_if(|(start, _)| start.elapsed() >= Self::WINDOW);
        let (_, all) = self.all.get_or_insert((Instant::now(), 0));
        if *all >= Self::ALL_REPORTS {
            return false;
        }
        let (_, count) = self.windows.entry(subject.to_owned()).or_insert((Instant::now(), 0));
        *count += 1;
        *all += u32::from(*count <= Self::REPORTS + 1);
        if *all == Self::ALL_REPORTS {
            tracing::warn!("many catalogs are changing, so they are {REST}");
        } else if *count == Self::REPORTS + 1 {
            tracing::warn!(catalog = subject, "{subject} keeps changing, so it is {REST}");
        }
        *count <= Self::REPORTS
    }

    /// Ends the windows that have run out, and returns the subjects that had reports left out.
    pub fn expire(&mut self) -> Vec<String> {
        let ended = self.windows.extract_if(|_, (start, _)| start.elapsed() >= Self::WINDOW);
        ended.filter(|(_, (_, count))| *count > Self::REPORTS).map(|(subject, _)| subject).collect()
    }

    /// When `expire` will next have a subject to return.
    pub fn deadline(&self) -> Option<Instant> {
        let muted = self.windows.values().filter(|(_, count)| *count > Self::REPORTS);
        muted.map(|(start, _)| *start + Self::WINDOW).min()
    }
}
