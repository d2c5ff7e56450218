//! Line numbers for the records that a merge by set and message number writes.

use super::Line;
use super::form::Row;

const LAST_LINE_NUMBER: u32 = 99_999_998;

/// Gives the new lines numbers. The old ones are renumbered only if they leave no room.
pub(super) fn complete(lines: &mut [Line<'_>]) {
    if !number_new_lines(lines) {
        let step = step(0, LAST_LINE_NUMBER + 1, lines.len()).unwrap_or(1);
        let numbered = lines.iter_mut().filter(|line| line.is_new || line.record.number.is_some());
        numbered.zip(1..).for_each(|(line, count)| line.record.number = Some(count * step));
    }
}

/// A collision file's own records repeat the number before them, and the rest keep their old ones.
pub(super) fn repeat(rows: &mut [Row<'_>]) {
    let mut last = 0;
    for row in rows.iter_mut().filter(|row| row.from.is_none() || row.number.is_some()) {
        last = *row.number.get_or_insert(last);
    }
}

/// The roundest step that puts `count` line numbers between two others.
fn step(low: u32, high: u32, count: usize) -> Option<u32> {
    [1000, 100, 10, 1]
        .into_iter()
        .find(|&step| low as usize + count * step < high as usize)
        .map(|step| step as u32)
}

/// Numbers each run of new lines between its neighbours, and says whether there was room. Their own
/// numbers are kept where they fit, which is how a collision file restores the old ones.
fn number_new_lines(mut lines: &mut [Line<'_>]) -> bool {
    let fixed = |line: &Line<'_>| line.record.number.filter(|_| !line.is_new);
    let mut low = 0;
    loop {
        let (run, rest) =
            lines.split_at_mut(lines.iter().take_while(|it| fixed(it).is_none()).count());
        let high = rest.first().and_then(fixed).unwrap_or(LAST_LINE_NUMBER + 1);
        let mut run: Vec<_> = run.iter_mut().filter(|line| line.is_new).collect();
        let fits =
            |last, line: &&mut Line<'_>| line.record.number.filter(|&n| last < n && n < high);
        if run.iter().try_fold(low, fits).is_none() {
            let Some(step) = step(low, high, run.len()) else { return false };
            run.iter_mut().zip(1..).for_each(|(line, n)| line.record.number = Some(low + n * step));
        }
        let Some((_, rest)) = rest.split_first_mut() else { return true };
        (lines, low) = (rest, high);
    }
}
