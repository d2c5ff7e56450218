//! The tables of the drop-in gettext.

use super::units::{grouped, time, times};
use crate::figures::{Figures, Subject};
use crate::measure::gettext::{CASES, FEW, LAUNCHES, name};

/// How many times as fast a served call should be, with one thread and with two.
const SERVED: [f64; 2] = [2.0, 4.0];
/// How many times glibc's own time a call that passes through may take.
const PASSED: f64 = 1.3;
/// How much later a program may start, in nanoseconds.
const LATER: f64 = 500_000.0;

pub fn tables(figures: &Figures) -> Option<String> {
    let pair = |start: String| {
        let median = |contender| figures.median(Subject::Gettext, &format!("{start}{contender}"));
        median("msgd").zip(median("glibc"))
    };
    let marked = |text: String, is_met: bool| if is_met { text } else { format!("**{text}**") };
    let mut out = String::new();
    for (is_hit, heading) in [
        (true, "Served (aim: 2× as fast, and 4× with two threads)"),
        (false, "Passed through (aim: at most 1.3× the time)"),
    ] {
        out += &format!(
            "| {heading} | Msgids | msgd | glibc | Ratio | Two threads: msgd | glibc | Ratio |\n"
        );
        out += "|---|--:|--:|--:|--:|--:|--:|--:|\n";
        for (number, case) in CASES.iter().enumerate().filter(|(_, it)| it.is_hit == is_hit) {
            let all = figures.median(Subject::Gettext, &format!("{number}_keys"))? as usize;
            for is_few in [true, false].into_iter().filter(|&is_few| !is_few || all > 2 * FEW) {
                out += &format!("| {} | {} |", case.work, grouped(if is_few { FEW } else { all }));
                for (threads, aim) in (1..).zip(SERVED) {
                    let (ours, theirs) = pair(name(number, is_few, threads))?;
                    let ratio = match is_hit {
                        true => marked(times(theirs / ours), theirs / ours >= aim),
                        false => marked(times(ours / theirs), ours / theirs <= PASSED),
                    };
                    out += &format!(" {} | {} | {ratio} |", time(ours), time(theirs));
                }
                out += "\n";
            }
        }
        out += "\n";
    }
    out += "| `ls` of a missing file (aim: at most 0.5 ms later) | Preloaded | Not | Later by |\n|---|--:|--:|--:|\n";
    for (number, (work, ..)) in LAUNCHES.iter().enumerate() {
        let (ours, theirs) = pair(format!("start_{number}_"))?;
        let later = marked(time(ours - theirs), ours - theirs <= LATER);
        out += &format!("| {work} | {} | {} | {later} |\n", time(ours), time(theirs));
    }
    Some(out + "\n")
}
