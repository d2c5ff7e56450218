//! Puts the results into `docs/performance.md`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use msgd_tests::project_dir;

use super::chart;
use crate::figures::Figures;

/// The results stand between two of these.
const MARK: &str = "<!-- measured -->\n";

pub struct Page(PathBuf);

impl Page {
    /// The page, if its own words credit this catalog. That is known before minutes are spent.
    pub fn crediting(catalog: &Path) -> Result<Self> {
        let page = Self(project_dir().join("docs/performance.md"));
        let name = catalog.file_name().unwrap_or_default().to_string_lossy();
        ensure!(
            page.prose()?.concat().contains(&format!("`{name}`")),
            "docs/performance.md does not credit `{name}`; first say there where it comes from"
        );
        Ok(page)
    }

    /// What comes before the results, and after them.
    fn prose(&self) -> Result<[String; 2]> {
        let page = fs::read_to_string(&self.0)?;
        let (before, rest) = page.split_once(MARK).context("the page has no marks")?;
        let (_, after) = rest.split_once(MARK).context("the page has only one mark")?;
        Ok([before, after].map(str::to_owned))
    }

    pub fn update(&self, results: &str, figures: &Figures) -> Result<()> {
        let [before, after] = self.prose()?;
        let chart = "![The ratios of the rows from C](performance.svg)\n\n";
        let results = results.replacen("## From Rust", &format!("{chart}## From Rust"), 1);
        fs::write(&self.0, [&before, MARK, &results, MARK, &after].concat())?;
        Ok(fs::write(self.0.with_extension("svg"), chart::svg(figures))?)
    }
}
