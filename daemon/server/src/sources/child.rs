//! Compiles one source in a process of its own, so that running out of memory ends only that.
//!
//! The child is the running program again. It is given a [`Request`] as its argument, and writes a
//! [`Reply`] as a line of JSON, then each unit's block and lines.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{self, Child, Command, Stdio};
use std::{env, fs, thread};

use msgd_compiler::{Diagnostic, Level, Origin, Unit};
use msgd_format::catalog::Block;
use nix::sys::prctl;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::signal::Signal;
use serde::{Deserialize, Serialize};

use super::batch::{Content, SECOND_READING};
use super::origin_within;
use crate::capacity::{Capacity, shared_headroom};
use crate::service::Outcome;

/// What the child is called, by which it knows itself.
const NAME: &str = "msgd-compile";

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Request {
    pub path: PathBuf,
    /// The catalog directory that it is in.
    pub root: PathBuf,
    pub is_translation: bool,
    pub may_override: bool,
    /// The digest of content that need not be compiled again.
    pub known: Option<u64>,
    /// Whether one reading is enough.
    pub is_vouched_for: bool,
}

/// What reading a source came to, with the outcome in one form or another.
#[derive(Serialize, Deserialize)]
pub(super) enum Reply<T = Outcome> {
    /// It has gone, or did not read the same twice.
    Torn,
    Unchanged(u64),
    Compiled(u64, T),
    /// It was not compiled, for a reason that may pass though its content stays.
    Failed(T),
}

/// Whether a diagnostic is an error, its file, line, cause and remedy, and its unlisted repeats.
type Said = (bool, String, u32, String, String, usize);

/// An [`Outcome`] without its units' bytes.
#[derive(Serialize, Deserialize)]
struct Summary {
    name: String,
    language: String,
    diagnostics: Vec<Said>,
    /// The bytes of each block and of its lines.
    units: Vec<(usize, usize)>,
}

/// If this process was started to compile a source, does that and exits. Call it first in `main`.
pub fn compile_if_asked() {
    let mut arguments = env::args_os();
    if arguments.next().is_some_and(|name| name == NAME) {
        let request = arguments.next().unwrap_or_default();
        let request = serde_json::from_slice::<Request>(request.as_encoded_bytes());
        confine();
        let written = request.map_err(io::Error::from).and_then(|it| write(it.carry_out()));
        process::exit(written.is_err().into());
    }
}

/// Makes this process the one that goes when memory runs out, and without a trace. Each is a best effort.
fn confine() {
    let _ = prctl::set_pdeathsig(Signal::SIGKILL);
    let _ = prctl::set_name(c"msgd-compile");
    let _ = fs::write("/proc/self/oom_score_adj", "1000");
    let _ = prctl::set_dumpable(false);
    // In a container the OOM killer takes every process, so an allocation must fail before that. Some
    // is left for the daemon to work with.
    if let (Some(left), Ok((soft, hard))) = (shared_headroom(), getrlimit(Resource::RLIMIT_DATA)) {
        let _ = setrlimit(Resource::RLIMIT_DATA, soft.min(left / 8 * 7), hard);
    }
}

fn write(reply: Reply) -> io::Result<()> {
    let (reply, units) = match reply {
        Reply::Compiled(digest, outcome) => {
            (Reply::Compiled(digest, Summary::of(&outcome)), outcome.units)
        }
        Reply::Unchanged(digest) => (Reply::Unchanged(digest), Vec::new()),
        Reply::Torn | Reply::Failed(_) => (Reply::Torn, Vec::new()),
    };
    let mut out = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut out, &reply)?;
    out.write_all(b"\n")?;
    for unit in units {
        out.write_all(unit.block.as_bytes())?;
        unit.lines.iter().try_for_each(|line| out.write_all(&line.to_le_bytes()))?;
    }
    out.flush()
}

impl Request {
    /// Reads and compiles the source in this process.
    pub fn carry_out(&self) -> Reply {
        let origin = origin_within(&self.root, &self.path, self.is_translation);
        let Ok(mut origin) = origin else { return Reply::Torn };
        origin.may_override = self.may_override;
        let mut content = Content::of(&self.path, &origin);
        let digest = content.digest;
        if self.known == Some(digest) {
            return Reply::Unchanged(digest);
        }
        if !self.is_vouched_for {
            drop(content);
            thread::sleep(SECOND_READING);
            content = Content::of(&self.path, &origin);
        }
        match content.is_missing() || content.digest != digest {
            true => Reply::Torn,
            false => Reply::Compiled(digest, content.compile(&self.path, &origin)),
        }
    }

    /// Starts a child that does the same. It ends when the calling thread does.
    pub fn spawn(&self) -> io::Result<Child> {
        // This name leads to the running program even after an upgrade has replaced its file.
        let mut command = Command::new("/proc/self/exe");
        command.arg0(NAME).arg(serde_json::to_string(self)?).process_group(0);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()
    }

    /// Reads what the child writes, unless that is more than the daemon can take in.
    pub fn receive(
        &self,
        from: impl Read,
        origin: &Origin,
        capacity: &Capacity,
    ) -> io::Result<Reply> {
        let (mut from, mut line) = (BufReader::new(from), String::new());
        from.read_line(&mut line)?;
        let (digest, summary) = match serde_json::from_str::<Reply<Summary>>(&line)? {
            Reply::Compiled(digest, summary) => (digest, summary),
            Reply::Unchanged(digest) => return Ok(Reply::Unchanged(digest)),
            Reply::Torn | Reply::Failed(_) => return Ok(Reply::Torn),
        };
        match capacity.admits(summary.units.iter().map(|(block, lines)| block + lines).sum()) {
            Ok(()) => Ok(Reply::Compiled(digest, summary.with_units(from)?)),
            Err(shortage) => {
                let error = shortage.diagnostic(&self.path.to_string_lossy());
                Ok(Reply::Failed(Outcome::failed(origin, error)))
            }
        }
    }
}

impl Summary {
    fn of(outcome: &Outcome) -> Self {
        let diagnostic = |it: &Diagnostic| {
            let Diagnostic { level, file, line, cause, remedy, unlisted, .. } = it.clone();
            (level == Level::Error, file, line.unwrap_or(0), cause, remedy, unlisted)
        };
        let sizes = |unit: &Unit| (unit.block.as_bytes().len(), size_of_val(&*unit.lines));
        Self {
            name: outcome.name.to_string(),
            language: outcome.language.to_string(),
            diagnostics: outcome.diagnostics.iter().map(diagnostic).collect(),
            units: outcome.units.iter().map(sizes).collect(),
        }
    }

    fn with_units(self, mut from: impl Read) -> io::Result<Outcome> {
        let mut take = |len| {
            let mut bytes = vec![0; len];
            from.read_exact(&mut bytes).map(|()| bytes)
        };
        let unit = |&(block, lines): &(usize, usize)| {
            let block = Block::verified(&take(block)?).map_err(io::Error::other)?;
            let lines =
                take(lines)?.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
            Ok(Unit::new(block, lines))
        };
        let diagnostic = |(is_error, file, line, cause, remedy, unlisted): Said| {
            let level = if is_error { Level::Error } else { Level::Warning };
            let mut diagnostic = Diagnostic::new(level, &file, cause, remedy).on_line(line);
            diagnostic.unlisted = unlisted;
            diagnostic
        };
        Ok(Outcome {
            name: self.name.parse().map_err(io::Error::other)?,
            language: self.language.parse().map_err(io::Error::other)?,
            units: self.units.iter().map(unit).collect::<io::Result<_>>()?,
            diagnostics: self.diagnostics.into_iter().map(diagnostic).collect(),
        })
    }
}
