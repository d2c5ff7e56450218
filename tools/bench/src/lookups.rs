//! Lookups from C, beside the peers, and from Rust.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Context, Result};
use msgd_client::{Client, args};
use msgd_tests::{Run, Site, built, project_dir, tool};
use nix::time::ClockId;

use crate::compiling::GETTEXT;
use crate::figures::Figures;
use crate::messages::{ARGUMENTS, Messages};

/// A round of a large catalog takes seconds.
fn rounds(messages: &Messages) -> usize {
    if messages.0.len() > 100_000 { 5 } else { 81 }
}

/// The contenders in `measure.c`, each with the file that it needs.
const CONTENDERS: [(&str, &str); 13] = [
    ("code_msgd", "run"),
    ("code_catgets", "texts.cat"),
    ("code_array", "run"),
    ("drop_in", "run"),
    ("symbol_msgd", "run"),
    ("symbol_tinycdb", "bench.cdb"),
    ("symbol_icu", "root.res"),
    ("symbol_dgettext", GETTEXT),
    ("line_msgd", "run"),
    ("line_snprintf", "lines.cat"),
    ("line_two_snprintfs", "texts.cat"),
    ("open_msgd", "run"),
    ("open_catopen", "texts.cat"),
];

pub fn measure(site: &Site, messages: &Messages, figures: &mut Figures) -> Result<()> {
    let client = site.client();
    let source = site.save("catalogs/texts.msg", messages.gencat(false));
    site.msgctl(["reload"]).success();
    from_c(site, messages, figures)?;
    std::fs::remove_file(source)?;
    msgd_tests::wait_until("it is withdrawn", || {
        client.pin().index().is_some_and(|it| it.named("texts").is_none())
    });

    let keys = Keys::new(messages);
    for message in &messages.0 {
        assert_eq!(client.get(&message.symbol).context("a message")?.text(), message.fao_text());
        assert_eq!(client.format(message.code, args![ARGUMENTS.0, ARGUMENTS.1]), message.line());
    }
    let contenders: [(&str, &dyn Fn()); 4] = [
        ("code_rust_lend", &|| keys.lend(&client)),
        ("code_rust_get", &|| keys.get(&client)),
        ("symbol_rust", &|| keys.lend_by_symbol(&client)),
        ("line_rust", &|| keys.line(&client)),
    ];
    for _ in 0..rounds(messages) {
        for (name, run) in contenders {
            run();
            let start = cpu_time();
            run();
            figures.add(
                name,
                messages.0.len(),
                (cpu_time() - start).as_nanos() as f64 / keys.count(),
            );
        }
    }
    Ok(())
}

fn from_c(site: &Site, messages: &Messages, figures: &mut Figures) -> Result<()> {
    site.save("messages.tsv", messages.table());
    // gettext translates nothing in the C locale.
    tool("localedef")
        .args(["-i", "en_US", "-f", "UTF-8"])
        .arg(site.path("en_US.UTF-8"))
        .run()
        .success();
    let mut compiler = tool("gcc");
    compiler.args(["-O2", "-Wall", "-Wextra", "-Werror", "-o"]).arg(site.path("measure"));
    compiler.arg(project_dir().join("tools/bench/measure.c"));
    compiler.arg("-I").arg(project_dir().join("client/c/include")).arg("-L").arg(built(""));
    compiler.args(["-lmsgd", "-lcdb", "-licuuc"]).run().success();

    let mut measure = site.command(site.path("measure"));
    measure
        .env("LD_LIBRARY_PATH", built(""))
        .env("LOCPATH", site.path(""))
        .env("LC_ALL", "en_US.UTF-8");
    let able = CONTENDERS.iter().filter(|(_, file)| site.path(file).exists());
    measure
        .arg(built("libmsgd_nls.so"))
        .arg(rounds(messages).to_string())
        .args(able.map(|(name, _)| name));
    for line in measure.run().success().lines() {
        let (name, time) = line.split_once(' ').context("a name and a time")?;
        figures.add(name, messages.0.len(), time.parse()?);
    }
    Ok(())
}

/// The processor time that this thread has used.
pub fn cpu_time() -> Duration {
    ClockId::CLOCK_THREAD_CPUTIME_ID.now().expect("the thread's clock").into()
}

type Tag = [u8; 4];

/// Keys in random order, with what shows each result to be right.
pub struct Keys {
    codes: Vec<(u32, Tag)>,
    symbols: Vec<(Box<str>, Tag)>,
    /// With the tag's place in the line, and the line's length.
    lines: Vec<(u32, Tag, u16, u16)>,
}

impl Keys {
    pub fn new(messages: &Messages) -> Self {
        let mut keys = Self { codes: Vec::new(), symbols: Vec::new(), lines: Vec::new() };
        for message in messages.drawn() {
            let tag = message.tag.as_bytes().try_into().expect("four characters");
            let line = message.line();
            let tag_at = line.find(' ').expect("a prefix") + 1;
            keys.codes.push((message.code, tag));
            keys.lines.push((message.code, tag, tag_at as u16, line.len() as u16));
        }
        // Apart from the rest, so that they lie side by side.
        let symbols = messages.drawn().zip(&keys.codes);
        keys.symbols =
            symbols.map(|(message, &(_, tag))| (message.symbol.as_str().into(), tag)).collect();
        keys
    }

    pub fn count(&self) -> f64 {
        self.codes.len() as f64
    }

    pub fn lend(&self, client: &Client) {
        for (code, tag) in &self.codes {
            assert!(client.lend(*code).is_some_and(|it| it.text_bytes().starts_with(tag)));
        }
    }

    fn get(&self, client: &Client) {
        for (code, tag) in &self.codes {
            assert!(client.get(*code).is_some_and(|it| it.text().as_bytes().starts_with(tag)));
        }
    }

    fn lend_by_symbol(&self, client: &Client) {
        for (symbol, tag) in &self.symbols {
            assert!(client.lend(&**symbol).is_some_and(|it| it.text_bytes().starts_with(tag)));
        }
    }

    pub fn line(&self, client: &Client) {
        let mut bytes = [0; 200];
        for &(code, tag, tag_at, length) in &self.lines {
            let (string, number) = black_box(ARGUMENTS);
            let buffer = client.line(code, args![string, number]).to_buffer(&mut bytes);
            let line = buffer.as_bytes();
            assert!(line.len() == usize::from(length) && line[tag_at.into()..].starts_with(&tag));
        }
    }
}
