//! Numbers as a reader wants them.

/// Three figures at most, or the whole number.
fn rounded(value: f64) -> String {
    format!("{value:.*}", [9.995, 99.95].iter().filter(|&&limit| value < limit).count())
}

fn scaled(value: f64, units: &[&str]) -> String {
    let steps = (value.max(1.0).log10() as usize / 3).min(units.len() - 1);
    format!("{} {}", rounded(value / 1000_f64.powi(steps as i32)), units[steps])
}

pub fn time(nanoseconds: f64) -> String {
    scaled(nanoseconds, &["ns", "µs", "ms", "s"])
}

pub fn bytes(count: f64) -> String {
    if count < 1.0 { "0".to_owned() } else { scaled(count, &["B", "KB", "MB"]) }
}

pub fn times(ratio: f64) -> String {
    format!("{}×", rounded(ratio))
}

pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
