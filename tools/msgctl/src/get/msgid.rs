//! A gettext message, by its original text.

use std::collections::BTreeSet;
use std::ffi::OsString;

use anyhow::{Error, Result, anyhow, bail};
use msgd_client::{Client, Msgid, Snapshot, local_time};
use msgd_compiler::gettext::label;
use msgd_format::catalog::msgid::{Key, Section};
use msgd_format::template::{TemplateBuilder, printf};

use super::key::Reach;
use super::{Answer, Arguments};
use crate::gettext::text;
use crate::terminal::suggest;
use crate::words::Words;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "gettext (there is no KEY; with no ARG the conversions are left in)", about = None, long_about = None)]
#[group(skip)]
pub struct Original {
    /// The text as the program has it; --catalog names the domain
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = ["fields", "Clauses"])]
    pub msgid: Option<String>,
    /// Its msgctxt
    #[arg(long, requires = "msgid", allow_hyphen_values = true)]
    context: Option<String>,
    /// Its msgid_plural
    #[arg(long, value_name = "TEXT", requires_all = ["msgid", "count"], allow_hyphen_values = true)]
    plural: Option<String>,
    /// The count that chooses the form
    #[arg(long, value_name = "N", requires = "plural")]
    count: Option<u64>,
}

impl Original {
    fn in_domain<'a>(&'a self, domain: &'a str) -> Msgid<'a> {
        let msgid = Msgid::new(domain, self.msgid.as_deref().unwrap_or_default());
        let msgid = self.context.as_deref().map_or(msgid, |context| msgid.context(context));
        self.plural
            .as_deref()
            .zip(self.count)
            .map_or(msgid, |(plural, count)| msgid.plural(plural, count))
    }

    fn key(&self) -> String {
        self.context.iter().chain(&self.msgid).map(String::as_str).collect::<Vec<_>>().join("\u{4}")
    }
}

pub(super) fn answer(
    arguments: &Arguments,
    client: &Client,
    pinned: &Snapshot<'_>,
    reach: &Reach<'_>,
) -> Result<Answer> {
    let original = &arguments.original;
    let searched = if reach.own.is_empty() { &reach.others } else { &reach.own };
    let files: Vec<Section<'_>> = searched.iter().filter_map(|it| it.msgids()).collect();
    let domains: BTreeSet<&str> = files.iter().map(|it| it.domain()).collect();
    let answers = domains
        .into_iter()
        .filter_map(|it| Some((it, pinned.translation(original.in_domain(it))?)));
    let (domains, texts): (Vec<_>, Vec<_>) = answers.unzip();
    if domains.len() > 1 {
        bail!(
            "{} is in {}; choose one with --catalog",
            label(&original.key()),
            domains.join(" and ")
        );
    }
    let shown = texts.first().copied().unwrap_or(original.in_domain("").original());
    let words: Vec<OsString> =
        arguments.key.iter().map(OsString::from).chain(arguments.words.clone()).collect();
    let (mut line, mut misfit) = (Vec::new(), None);
    if arguments.raw || words.is_empty() {
        line.extend(shown.bytes());
    } else {
        let mut builder = TemplateBuilder::default();
        printf::parse(shown, &mut builder)?;
        let template = builder.template(shown);
        let fitted = template.expand(&Words(&words), local_time, &mut line);
        misfit = (!fitted).then(|| format!("the text takes {}", template.signature()));
    }
    let failure = texts.is_empty().then(|| {
        super::why_unserved(arguments, client).unwrap_or_else(|| why_unknown(original, &files))
    });
    Ok(Answer { line, misfit, failure })
}

fn why_unknown(original: &Original, files: &[Section<'_>]) -> Error {
    let key = original.key();
    let holders = files.iter().filter(|file| file.get(Key::whole(key.as_bytes())).is_some());
    let languages: BTreeSet<String> = holders.map(|file| file.language().to_string()).collect();
    let remedy = if languages.is_empty() {
        let fullest = files.iter().max_by_key(|file| file.count());
        let keys = fullest.into_iter().flat_map(|file| file.entries()).map(|it| text(it.key()));
        suggest(&key, keys, "`msgctl list` shows them all")
    } else {
        format!("there is an entry for it in {}", Vec::from_iter(languages).join(", "))
    };
    anyhow!("nothing translates or rewords {} here, so it stays as it is; {remedy}", label(&key))
}
