//! Builds and runs the C++ programs in `native/`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use msgd_tests::{Run, Site, built, project_dir, tool};

use super::SOURCE;
use crate::figures::Samples;
use crate::messages::{Catalog, Format, peers, translation};

/// Holds what need be built only once: the programs' objects, and a locale.
pub struct Native(Site);

fn source(name: &str) -> PathBuf {
    project_dir().join("tools/bench/native").join(name)
}

impl Native {
    pub fn new() -> Self {
        Self(Site::new())
    }

    /// Lookups from C, beside the peers. `only` names contenders of `race.cpp`; none means all.
    pub fn race(
        &self,
        site: &Site,
        catalog: &Catalog,
        rounds: usize,
        only: &[&str],
        samples: &mut Samples,
    ) -> Result<()> {
        site.save("defaults", peers::defaults(catalog));
        site.save("catalogs/texts.msg", peers::gencat(catalog, |_, it| it.text.printf()));
        if catalog.is_small() {
            site.save("catalogs/de/bench.msg", translation(catalog));
        }
        site.msgctl(["reload"]).success();

        let run = |objects: &[&Path], only: &[&str]| {
            let mut race = self.link(site, catalog, "race", objects);
            race.env("LOCPATH", self.locales()).env("LC_ALL", "en_US.UTF-8");
            race.arg(built("libmsgd_nls.so")).arg(rounds.to_string()).args(only).run().success()
        };
        let defaults = source("defaults.s");
        samples.add_printed("", &run(&[&defaults], only))?;
        // A linked table belongs to the whole process, so this row needs a process of its own.
        if catalog.format == Format::OpenVms && catalog.is_small() && only.is_empty() {
            site.msgctl(["compile", "--file-name", "bench", "-o", "pointer.o", SOURCE]).success();
            let output = run(&[&defaults, &site.path("pointer.o")], &["line", "snprintf"]);
            samples.add_printed("pointer_", &output)?;
        }
        Ok(())
    }

    /// A client's private memory.
    pub fn memory(&self, site: &Site, catalog: &Catalog, samples: &mut Samples) -> Result<()> {
        samples.add_printed("", &self.link(site, catalog, "memory", &[]).run().success())
    }

    /// Links `native/NAME.cpp` in the site, and gives the command that runs it.
    fn link(&self, site: &Site, catalog: &Catalog, name: &str, others: &[&Path]) -> Command {
        let object = self.0.path(format!("{name}.o"));
        if !object.exists() {
            let mut compiler = tool("g++");
            compiler.args(["-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", "-c", "-o"]);
            compiler.arg(&object).arg("-I").arg(project_dir().join("client/c/include"));
            compiler.arg(source(&format!("{name}.cpp"))).run().success();
        }
        let mut linker = site.command("g++");
        linker.args(["-o", name]).arg(object).args(others).arg("-L").arg(built(""));
        linker.args(["-lmsgd", "-lcdb", "-lfmt", "-licuuc"]).run().success();
        let mut command = site.command(site.path(name));
        command.env("LD_LIBRARY_PATH", built("")).env("BENCH_CATALOG", &catalog.name);
        command
    }

    /// A directory with `en_US.UTF-8`, since gettext translates nothing in the C locale.
    fn locales(&self) -> PathBuf {
        let locale = self.0.path("en_US.UTF-8");
        if !locale.exists() {
            tool("localedef").args(["-i", "en_US", "-f", "UTF-8"]).arg(locale).run().success();
        }
        self.0.path("")
    }
}
