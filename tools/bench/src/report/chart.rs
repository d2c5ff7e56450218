//! A bar for the ratio of each row from C, as SVG.

use super::measured;
use super::rows::{AIMED, OTHERS};
use crate::figures::{Figures, Subject};

/// Where a ratio of 1 is, and how far each doubling goes from there.
const EVEN: f64 = 590.0;
const DOUBLING: f64 = 44.0;
const MOST_DOUBLINGS: f64 = 4.0;
const ROW: usize = 22;

fn x(ratio: f64) -> f64 {
    EVEN + DOUBLING * ratio.log2().clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS)
}

pub fn svg(figures: &Figures) -> String {
    let rows = measured(figures, Subject::Real, &[AIMED, OTHERS].concat());
    let (top, bottom) = (56, 56 + ROW * rows.len());
    let mut shapes = vec![
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        r#"<text x="12" y="22" font-weight="bold">How many times as fast msgd is as its peer. A black mark is the aim.</text>"#.to_owned(),
    ];
    for (ratio, label) in
        [(0.0625, "≤ 1/16"), (0.25, "1/4"), (1.0, "1"), (4.0, "4"), (16.0, "≥ 16")]
    {
        let x = x(ratio);
        shapes
            .push(format!(r#"<text x="{x}" y="{}" text-anchor="middle">{label}</text>"#, top - 8));
        shapes.push(format!(r##"<path d="M{x} {top}V{bottom}" stroke="#d0d7de"/>"##));
    }
    for (index, (row, times)) in rows.iter().enumerate() {
        let (y, end) = (top + ROW * index + 3, x(times.ratio()));
        let label = format!("{} ({})", row.work, row.peer).replace('`', "");
        let colour = if end < EVEN { "#cf5b22" } else { "#1f6feb" };
        let (left, width) = (end.min(EVEN), (end - EVEN).abs());
        shapes.push(format!(r#"<text x="12" y="{}">{label}</text>"#, y + 13));
        shapes.push(format!(
            r#"<rect x="{left:.1}" y="{y}" width="{width:.1}" height="16" fill="{colour}"/>"#
        ));
        let mark =
            |aim| format!(r#"<path d="M{:.1} {y}v16" stroke="black" stroke-width="2"/>"#, x(aim));
        shapes.extend(row.aim.map(mark));
    }
    let canvas =
        format!(r#"width="800" height="{}" font-family="sans-serif" font-size="13""#, bottom + 12);
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {canvas}>\n{}\n</svg>\n", shapes.join("\n"))
}
