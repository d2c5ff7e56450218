//! Merging by set and message number.

use super::outline::{Kind, Outline, Part, parts};
use super::{Job, Line, Outcome, collision, numbering};
use crate::mpe::record::Records;
use crate::mpe::statement::fault;

pub(super) fn merge<'a>(job: &mut Job<'a>) -> Outcome<'a> {
    let old_lines = job.old_lines();
    let old = Outline::of(&old_lines, job);
    let mut new = old.clone();
    apply(&mut new, job);
    let mut lines = new.into_lines();
    let is_numbered = old_lines.iter().any(|line| line.record.number.is_some());
    if is_numbered {
        numbering::complete(&mut lines);
    }
    if job.context.out.has_errors() {
        return Outcome::default();
    }
    // Read afresh, since a comment may have become the head's.
    let new = Outline::of(&lines, job);
    let mut collision = collision::between(&old, &new, job);
    if is_numbered {
        numbering::repeat(&mut collision);
    }
    (lines, collision)
}

fn apply<'a>(outline: &mut Outline<'a>, job: &mut Job<'a>) {
    let records = Records::new(job.maintenance.as_str());
    let lines: Vec<_> = records.map(|record| Line { record, is_new: true }).collect();
    let mut changes = parts(&lines, true, job).0.into_iter().enumerate().peekable();
    let mut selected = None;
    while let Some((index, (kind, mut part))) = changes.next() {
        let (line, next) = (part.records[0], changes.peek().map(|(_, (kind, _))| *kind));
        let about = |cause: String, remedy| fault(line.record.span(), cause, remedy);
        // The first comments are about the maintenance file itself.
        if index == 0 && !matches!(kind, Kind::Head) {
            part.comments.clear();
        }
        match (kind, selected.and_then(|number| outline.sets.get_mut(&number))) {
            (Kind::Head, _) => outline.head = part.comments,
            (Kind::Tail, _) => outline.tail = part.comments,
            (Kind::Set(number), _) => {
                let opening = &mut outline.sets.entry(number).or_default().opening;
                let has_comment = line.record.text.split_whitespace().nth(2).is_some();
                if !has_comment && !opening.records.is_empty() {
                    part.records.clone_from(&opening.records);
                }
                replace(opening, part);
                selected = Some(number);
            }
            (Kind::DeleteSet(number), _) => {
                if outline.sets.remove(&number).is_none() && next != Some(Kind::Set(number)) {
                    let cause = format!("the source has no set {number} to delete");
                    job.warn(&line, about(cause, "check the number"));
                }
                selected = None;
            }
            (Kind::Message(number), Some(set)) => {
                let old = set.messages.entry(number).or_default();
                if let Some(earlier) = old.records.first().filter(|earlier| earlier.is_new) {
                    let at = earlier.record.line;
                    let cause = format!("message {number} is already given, at line {at}");
                    job.error(&line, about(cause, "renumber one, or put a `$SET` between them"));
                }
                replace(old, part);
            }
            (Kind::DeleteMessage(number), Some(set)) => {
                if set.messages.remove(&number).is_none() {
                    let cause = format!("the set has no message {number} to delete");
                    job.warn(&line, about(cause, "check the number"));
                }
            }
            (Kind::Message(_) | Kind::DeleteMessage(_), None) => {
                let remedy = "put its `$SET` before it, or merge with --by-line";
                job.error(&line, about("this message is in no set".to_owned(), remedy));
            }
        }
    }
}

/// The old comments stay, unless the change brings its own.
fn replace<'a>(old: &mut Part<'a>, new: Part<'a>) {
    if old.comments.is_empty() || new.comments.iter().any(|line| !line.record.text.is_empty()) {
        old.comments = new.comments;
    }
    old.records = new.records;
}
