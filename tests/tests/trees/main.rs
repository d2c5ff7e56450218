//! Language trees as projects lay them out, and languages as people and browsers name them.

mod base;
mod diagnostics;
mod directories;
mod encodings;
mod names;
mod sound;

use msgd_tests::Site;

/// An X/Open source whose messages are numbered from 1.
fn source(texts: &[&str]) -> String {
    (1..)
        .zip(texts)
        .fold("$set 1\n".to_owned(), |all, (number, text)| format!("{all}{number} {text}\n"))
}

/// What the daemon gives a user of `languages` for a message of the catalog `app`.
fn served(site: &Site, languages: &str, number: u32) -> Option<String> {
    let client = site.options().catalog("app").language(languages).open().unwrap();
    client.pin().text((1, number)).map(str::to_owned)
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// All that `msgctl` prints, once it has exited with `code`.
#[track_caller]
fn said(site: &Site, line: &str, code: i32) -> String {
    let outcome = site.msgctl(line.split(' ')).exits(code);
    outcome.out + &outcome.err
}
