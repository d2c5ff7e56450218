//! What has been measured.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

/// What was served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// The catalog on the command line.
    Real,
    /// This many generated messages.
    Generated(usize),
    /// Generated messages that each have a rare directive.
    Rare,
    /// This many source files.
    Files(usize),
    /// The catalog of two readers.
    Readers,
    /// PostgreSQL's translations.
    Gettext,
}

/// Samples by subject and name. Times are in nanoseconds, and memory in bytes.
#[derive(Default)]
pub struct Figures(BTreeMap<Subject, Samples>);

#[derive(Default)]
pub struct Samples(BTreeMap<String, Vec<f64>>);

#[derive(Clone, Copy)]
pub struct Summary {
    pub median: f64,
    pub best: f64,
    pub worst: f64,
    /// Half the range of the middle half of the samples, as a share of the median.
    pub spread: f64,
}

impl Figures {
    pub fn of(&mut self, subject: Subject) -> &mut Samples {
        self.0.entry(subject).or_default()
    }

    pub fn subjects(&self) -> impl Iterator<Item = (Subject, &Samples)> {
        self.0.iter().map(|(subject, samples)| (*subject, samples))
    }

    pub fn summary(&self, subject: Subject, name: &str) -> Option<Summary> {
        self.0.get(&subject)?.0.get(name).map(|samples| Summary::of(samples))
    }

    pub fn median(&self, subject: Subject, name: &str) -> Option<f64> {
        self.summary(subject, name).map(|summary| summary.median)
    }
}

impl Samples {
    pub fn add(&mut self, name: &str, sample: f64) {
        self.0.entry(name.to_owned()).or_default().push(sample);
    }

    /// Adds what a timing program printed: a name and a sample on each line.
    pub fn add_printed(&mut self, prefix: &str, output: &str) -> Result<()> {
        for line in output.lines() {
            let (name, sample) = line.split_once(' ').context("a name and a sample")?;
            self.add(&format!("{prefix}{name}"), sample.parse()?);
        }
        Ok(())
    }

    pub fn summaries(&self) -> impl Iterator<Item = (&str, Summary)> {
        self.0.iter().map(|(name, samples)| (name.as_str(), Summary::of(samples)))
    }
}

impl Summary {
    fn of(samples: &[f64]) -> Self {
        let mut samples = samples.to_vec();
        samples.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 2, 3].map(|quarters| samples[samples.len() * quarters / 4]);
        let (best, worst) = (samples[0], samples[samples.len() - 1]);
        Self { median, best, worst, spread: (high - low) / 2.0 / median }
    }
}
