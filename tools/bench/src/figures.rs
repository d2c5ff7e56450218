//! What has been measured.

use std::collections::BTreeMap;

/// Samples by name and number of messages. Times are in nanoseconds, and memory in bytes.
#[derive(Default)]
pub struct Figures(BTreeMap<(String, usize), Vec<f64>>);

#[derive(Clone, Copy)]
pub struct Summary {
    pub median: f64,
    /// The least sample, which other work on the host has disturbed least.
    pub best: f64,
    /// Half the range of the middle half of the samples, as a share of the median.
    pub spread: f64,
}

impl Figures {
    pub fn add(&mut self, name: &str, size: usize, sample: f64) {
        self.0.entry((name.to_owned(), size)).or_default().push(sample);
    }

    pub fn summary(&self, name: &str, size: usize) -> Option<Summary> {
        let mut samples = self.0.get(&(name.to_owned(), size))?.clone();
        samples.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 2, 3].map(|quarters| samples[samples.len() * quarters / 4]);
        Some(Summary { median, best: samples[0], spread: (high - low) / 2.0 / median })
    }

    pub fn median(&self, name: &str, size: usize) -> Option<f64> {
        self.summary(name, size).map(|summary| summary.median)
    }
}
