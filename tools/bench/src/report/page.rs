//! Puts the results into `docs/performance.md`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use msgd_tests::project_dir;

use super::chart;
use crate::figures::Figures;

/// The results stand between two of these.
const MARK: &str = "<!-- measured -->\n";
const GETTEXT_MARK: &str = "<!-- measured: gettext -->\n";

pub struct Page(PathBuf);

impl Page {
    fn new() -> Self {
        Self(project_dir().join("docs/performance.md"))
    }

    pub fn update_gettext(results: &str) -> Result<()> {
        let page = Self::new();
        let [before, after] = page.prose(GETTEXT_MARK)?;
        Ok(fs::write(&page.0, [&before, GETTEXT_MARK, results, GETTEXT_MARK, &after].concat())?)
    }

    /// The page, if its own words credit this catalog. That is known before minutes are spent.
    pub fn crediting(catalog: &Path) -> Result<Self> {
        let page = Self::new();
        let name = catalog.file_name().unwrap_or_default().to_string_lossy();
        ensure!(
            page.prose(MARK)?.concat().contains(&format!("`{name}`")),
            "docs/performance.md does not credit `{name}`; first say there where it comes from"
        );
        Ok(page)
    }

    /// What comes before the results, and after them.
    fn prose(&self, mark: &str) -> Result<[String; 2]> {
        let page = fs::read_to_string(&self.0)?;
        let (before, rest) = page.split_once(mark).context("the page has no marks")?;
        let (_, after) = rest.split_once(mark).context("the page has only one mark")?;
        Ok([before, after].map(str::to_owned))
    }

    pub fn update(&self, results: &str, figures: &Figures) -> Result<()> {
        let [before, after] = self.prose(MARK)?;
        let chart = "![The ratios of the rows from C](performance.svg)\n\n";
        let results = results.replacen("## From Rust", &format!("{chart}## From Rust"), 1);
        fs::write(&self.0, [&before, MARK, &results, MARK, &after].concat())?;
        Ok(fs::write(self.0.with_extension("svg"), chart::svg(figures))?)
    }
}
