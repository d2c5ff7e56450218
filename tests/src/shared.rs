//! What tests make once and share, under `target/`.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, process};

use crate::{Run, built, tool};

/// Has `maker` write a file or a directory. It gets a name of its own first, since several runs may race.
pub fn made(name: &str, maker: impl FnOnce(&Path)) -> PathBuf {
    let target = built("shared-by-tests").join(name);
    let draft = target.with_added_extension(format!("draft-{}", process::id()));
    fs::create_dir_all(target.parent().expect("a directory")).expect("a directory");
    maker(&draft);
    assert!(fs::rename(&draft, &target).is_ok() || target.exists());
    target
}

/// A directory for `LOCPATH` that has these locales, each named as `de_DE.UTF-8` is.
pub fn locales(names: &[&str]) -> PathBuf {
    static TURN: Mutex<()> = Mutex::new(());
    let (_turn, directory) = (TURN.lock(), built("shared-by-tests/locales"));
    for name in names.iter().filter(|name| !directory.join(name).exists()) {
        let (source, charmap) = name.split_once('.').expect("a character set");
        made(&format!("locales/{name}"), |draft| {
            tool("localedef").args(["-i", source, "-f", charmap]).arg(draft).run().success();
        });
    }
    directory
}
