//! The daemon and `msgctl search`, at a site of many source files.

use std::time::Instant;

use anyhow::{Result, ensure};
use msgd_tests::Site;

use super::{live, memory};
use crate::figures::Samples;
use crate::messages::{Facilities, Message, generate};

/// The numbers of source files: 5 catalogs and 1,000, each in nine languages.
pub const FEW: usize = 45;
pub const MANY: usize = 9000;

const LANGUAGES: [&str; 9] = ["C", "de", "es", "fr", "it", "ja", "nl", "pt", "sv"];
const MESSAGES: usize = 100;
const SEARCHES: usize = 5;

pub fn measure(files: usize, samples: &mut Samples) -> Result<()> {
    let (site, catalogs) = (Site::new(), files / LANGUAGES.len());
    let catalog = |first| generate(MESSAGES, Facilities { first, size: MESSAGES });
    for number in 1..=catalogs {
        let source = catalog(number).source;
        for language in LANGUAGES {
            let translated = source.replace("\"\n", &format!(" ({language})\"\n"));
            let source = if language == "C" { &source } else { &translated };
            site.save(&format!("catalogs/{language}/app{number}.msg"), source);
        }
    }
    let daemon = site.start();
    live::edits(&site, MESSAGES, samples)?;
    memory::daemon(&daemon, samples)?;

    for search in 1..=SEARCHES {
        let messages = catalog(search * catalogs / SEARCHES).messages;
        // Words alone must tell it from every other message.
        let is_telling = |it: &&Message| it.raw.len() > 60 && !it.arguments.is_empty();
        let message = messages.iter().find(is_telling).unwrap_or(&messages[0]);
        for (name, query) in [
            ("search_symbol", message.symbol.clone()),
            ("search_line", message.line()),
            ("search_text", message.text.filled(&message.arguments)),
        ] {
            let start = Instant::now();
            let found = site.msgctl(["search", &query]).success();
            samples.add(name, start.elapsed().as_nanos() as f64);
            ensure!(found.contains(&message.symbol), "a search for {query:?} found:\n{found}");
        }
    }
    Ok(())
}
