//! Bars for the three kinds of lookup, as SVG.

use std::fmt::Write;

use anyhow::Result;

use crate::figures::Figures;
use crate::report::{WORKS, time};

const SIZE: usize = 20_000;
const LEFT: f64 = 170.0;
const LONGEST_BAR: f64 = 440.0;
const ROW: usize = 22;

pub fn svg(figures: &Figures) -> Result<String> {
    let (mut body, mut y) = (String::new(), 8);
    for (work, contenders) in &WORKS[..3] {
        y += ROW;
        writeln!(
            body,
            r#"<text x="12" y="{y}" font-weight="bold">{work}, of 20,000 messages</text>"#
        )?;
        let bars = contenders
            .iter()
            .filter_map(|&(label, name)| Some((label, figures.median(name, SIZE)?)));
        let slowest = bars.clone().map(|(_, median)| median).fold(0.0, f64::max);
        for (label, median) in bars {
            y += ROW;
            let colour = if label.starts_with("msgd") || label.starts_with("Rust") {
                "#1f6feb"
            } else {
                "#9aa4af"
            };
            let (width, top) = (LONGEST_BAR * median / slowest, y - 13);
            writeln!(body, r#"<text x="{}" y="{y}" text-anchor="end">{label}</text>"#, LEFT - 8.0)?;
            writeln!(
                body,
                r#"<rect x="{LEFT}" y="{top}" width="{width:.1}" height="16" fill="{colour}"/>"#
            )?;
            writeln!(
                body,
                r#"<text x="{:.1}" y="{y}">{}</text>"#,
                LEFT + width + 6.0,
                time(median)
            )?;
        }
        y += ROW / 2;
    }
    let canvas =
        format!(r#"width="690" height="{}" font-family="sans-serif" font-size="13""#, y + 8);
    let paper = r#"<rect width="100%" height="100%" fill="white"/>"#;
    Ok(format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {canvas}>\n{paper}\n{body}</svg>\n"))
}
