//! gettext: the daemon, the drop-in beside glibc's own, real programs, the native calls and msgctl.

mod commands;
mod differential;
mod drop_in;
mod host;
mod native;
mod programs;
mod serving;

use std::path::{Path, PathBuf};
use std::process::Command;

use msgd_tests::{Program, Run, Site, built, locales, project_dir, tool};

const GERMAN: &str = "de_DE.UTF-8";
const LATIN1: &str = "de_DE.ISO-8859-1";
const RUSSIAN: &str = "ru_RU.UTF-8";

const SLAVIC: &str = "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : \
                      n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;";

/// A source with a header. In an entry, `|` parts a context from its msgid, and `/` the forms.
fn po(rule: &str, entries: &[(&str, &str)]) -> String {
    let rule = if rule.is_empty() { String::new() } else { format!("Plural-Forms: {rule}\\n") };
    let mut out =
        format!("msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n{rule}\"\n");
    for (key, texts) in entries {
        let (context, key) = key.split_once('|').map_or((None, *key), |it| (Some(it.0), it.1));
        out.extend(context.map(|context| format!("msgctxt \"{context}\"\n")));
        let Some((msgid, plural)) = key.split_once('/') else {
            out += &format!("msgid \"{key}\"\nmsgstr \"{texts}\"\n");
            continue;
        };
        out += &format!("msgid \"{msgid}\"\nmsgid_plural \"{plural}\"\n");
        out.extend(texts.split('/').enumerate().map(|(at, it)| format!("msgstr[{at}] \"{it}\"\n")));
    }
    out
}

/// Saves what GNU msgfmt makes of a source.
fn save_mo(site: &Site, path: &str, source: &str) -> PathBuf {
    let (source, made) = (site.save("msgfmt/in.po", source), site.path("msgfmt/out.mo"));
    tool("msgfmt").arg("-o").arg(&made).arg(source).run().success();
    site.save(path, std::fs::read(made).unwrap())
}

/// Builds one of the C programs here.
fn compile(name: &str, output: &Path, more: &[&str]) {
    let mut cc = tool("cc");
    cc.args(["-Wall", "-Wextra", "-Werror", "-pthread", "-o"]).arg(output);
    cc.arg(project_dir().join("tests/tests/gettext").join(name)).args(more).run().success();
}

/// A command in `locale` that has the library preloaded.
fn preloaded(site: &Site, program: impl AsRef<Path>, locale: &str) -> Command {
    let mut command = site.command(program.as_ref());
    for name in ["LC_ALL", "LC_CTYPE", "LC_MESSAGES", "LC_TIME", "LANGUAGE", "OUTPUT_CHARSET"] {
        command.env_remove(name);
    }
    command.env("LOCPATH", locales(&[GERMAN, LATIN1, RUSSIAN])).env("LANG", locale);
    command.env("LD_PRELOAD", built("libmsgd_nls.so"));
    command
}

/// The command of `asker.c`, whose domain is `shop`, installed in the site's `installed/`.
fn asker_command(site: &Site, locale: &str) -> Command {
    static ASKER: std::sync::LazyLock<PathBuf> = std::sync::LazyLock::new(|| {
        msgd_tests::made("gettext-asker", |draft| compile("asker.c", draft, &[]))
    });
    let mut command = preloaded(site, &*ASKER, locale);
    command.arg(site.path("installed"));
    command
}

fn asker(site: &Site, locale: &str) -> Program {
    Program::start(&mut asker_command(site, locale))
}

/// Asks each question twice, since the second answer comes from what the first has left behind.
#[track_caller]
fn assert_answers(program: &mut Program, dialogue: &[(&str, &str)]) {
    for (line, answer) in dialogue {
        assert_eq!([program.ask(line), program.ask(line)], [*answer; 2], "{line}");
    }
}

/// Saves a file, and waits until the daemon has dealt with it.
fn edit(site: &Site, path: &str, content: impl AsRef<[u8]>) {
    site.save(path, content);
    site.msgctl(["reload"]);
}
