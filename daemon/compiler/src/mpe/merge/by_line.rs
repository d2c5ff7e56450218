//! Merging by line number.

use std::collections::{BTreeMap, BTreeSet};

use super::form::Row;
use super::{Job, Line, Outcome, edit};
use crate::mpe::record::{NUMBER_WIDTH, Records};
use crate::mpe::statement::{Parsed, fault};

pub(super) fn merge<'a>(job: &mut Job<'a>) -> Outcome<'a> {
    let old = numbered(job.old_lines(), job);
    let records = Records::numbered(job.maintenance.as_str())
        .filter(|it| it.number.is_some() || !it.text.is_empty());
    let changes = numbered(records.map(|record| Line { record, is_new: true }), job);
    if job.context.out.has_errors() {
        return Outcome::default();
    }
    let mut new = old.clone();
    for (&number, line) in &changes {
        let Some(operand) = edit(line) else {
            new.insert(number, *line);
            continue;
        };
        match last_voided(line, number, operand) {
            Ok(last) if new.extract_if(number..=last, |_, _| true).count() == 0 => {
                let cause = "the source has no such line to delete";
                job.warn(line, fault(line.record.span(), cause, "check the line number"));
            }
            Ok(_) => {}
            Err(fault) => job.error(line, fault),
        }
    }
    let mut collision = Vec::new();
    for number in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
        match (old.get(number), new.get(number)) {
            (Some(old), Some(new)) if new.is(old) => {}
            (Some(old), _) if edit(old).is_some() => job.unrestorable(old),
            (Some(&old), _) => collision.push(old.into()),
            (None, _) => collision.push(Row::own("$EDIT", Some(*number))),
        }
    }
    // An empty file is refused, so a line that replaces itself stands for no change.
    if collision.is_empty() {
        collision.extend(old.values().find(|line| edit(line).is_none()).copied().map(Row::from));
    }
    (new.into_values().collect(), collision)
}

/// The lines by their numbers. One error does for a file, since the rest would only repeat it.
fn numbered<'a>(
    lines: impl IntoIterator<Item = Line<'a>>,
    job: &mut Job<'_>,
) -> BTreeMap<u32, Line<'a>> {
    let mut all = BTreeMap::new();
    for line in lines {
        let (cause, remedy) = match (line.record.number, all.last_key_value()) {
            (Some(number), Some((&last, _))) if number <= last => (
                format!("line number {number:08} follows {last:08}, but line numbers must ascend"),
                "put the records in order",
            ),
            (Some(number), _) => {
                all.insert(number, line);
                continue;
            }
            (None, _) => (
                "this record has no line number in its last eight columns".to_owned(),
                "number both files, or merge by set and message number",
            ),
        };
        job.error(&line, fault(line.record.span(), cause, remedy));
        break;
    }
    all
}

/// The last line that a `$EDIT` on line `number` deletes.
fn last_voided(line: &Line<'_>, number: u32, operand: &str) -> Parsed<u32> {
    if operand.is_empty() {
        return Ok(number);
    }
    let last = (operand.split_once('='))
        .filter(|(word, _)| word.trim_end().eq_ignore_ascii_case("VOID"))
        .and_then(|(_, value)| line_number(value.trim_start()));
    let span = line.record.span_of(operand);
    match last {
        Some(last) if last >= number => Ok(last),
        Some(_) => Err(fault(
            span,
            "VOID is before this record's own line",
            "name the last line to delete",
        )),
        None => {
            let remedy = "write `$EDIT` alone, or as in `$EDIT VOID=00012500` or `$EDIT VOID=12.5`";
            Err(fault(span, "this is not `VOID=` and a line number", remedy))
        }
    }
}

/// Eight digits as in a record, or a number as the editor shows it.
fn line_number(text: &str) -> Option<u32> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = match text.len() {
        NUMBER_WIDTH if whole == text => text.to_owned(),
        _ if (1..=5).contains(&whole.len()) && fraction.len() <= 3 => {
            format!("{whole}{fraction:0<3}")
        }
        _ => return None,
    };
    digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
}
