//! What a word on the command line asks for.

use anyhow::{Result, bail};
use msgd_client::{Key, Snapshot};
use msgd_format::catalog::{Catalog, Entry, Format};
use msgd_format::{Code, Id, Severity};

use crate::terminal::wrong_call;

/// `FACILITY-L-IDENT`.
#[derive(Clone, Copy)]
pub struct Prefix<'a> {
    facility: &'a str,
    pub severity: Severity,
    ident: &'a str,
}

impl<'a> Prefix<'a> {
    /// Reads one as it is typed or pasted: with or without the mark before it and the comma after.
    pub fn parse(word: &'a str) -> Option<Self> {
        let mut parts = word.trim_start_matches(['%', '-']).trim_end_matches(',').split('-');
        let (facility, letter, ident) = (parts.next()?, parts.next()?, parts.next()?);
        let letter = letter.parse::<char>().ok().filter(|_| parts.next().is_none())?;
        let severity =
            Severity::ALL.into_iter().find(|it| it.letter().eq_ignore_ascii_case(&letter))?;
        Some(Self { facility, severity, ident })
    }

    pub fn names(self, entry: Entry<'_>) -> bool {
        entry.ident().eq_ignore_ascii_case(self.ident)
            && entry.facility().eq_ignore_ascii_case(self.facility)
    }

    /// The code of the built-in message that it names.
    pub fn system_code(self, pinned: &Snapshot<'_>) -> Option<Code> {
        let codes = ["SHR", "SS", self.facility].into_iter().filter_map(|prefix| {
            let message = pinned.get(&format!("{prefix}$_{}", self.ident))?;
            message.code().filter(|_| self.names(message.entry()))
        });
        // SHR$_CREATED and SS$_CREATED have the same ident.
        let code = codes.min_by_key(|code| code.severity() != Some(self.severity))?;
        Some(code.with_severity(self.severity))
    }
}

/// What may be searched.
pub struct Reach<'a> {
    /// Those of `--file`, or else of `--catalog`.
    pub own: Vec<Catalog<'a>>,
    /// The served catalogs, if none was named.
    pub others: Vec<Catalog<'a>>,
}

/// The key, and the one served catalog to ask where another might answer wrongly.
pub fn resolve<'a>(
    word: &'a str,
    pinned: &Snapshot<'_>,
    reach: &Reach<'a>,
) -> Result<(Key<'a>, Option<&'a str>)> {
    if pinned.get(word).is_some() {
        return Ok((word.into(), None));
    }
    let numbers = word.split_once('.').and_then(|(set, n)| set.parse().ok().zip(n.parse().ok()));
    if let Some((set, number)) = numbers {
        return by_number(Id::in_set(set, number), pinned, reach);
    }
    let is_numeric = word.starts_with(|c: char| c.is_ascii_digit());
    match (word.parse::<Code>(), reach.own.first().and_then(|own| own.format())) {
        (Ok(code), None | Some(Format::OpenVms)) => return Ok((code.into(), None)),
        (Ok(Code(number)), Some(Format::Stdl)) => return Ok(((0, number).into(), None)),
        (Ok(Code(number)), Some(_)) => return Ok(((1, number).into(), None)),
        (Err(error), _) if is_numeric && Prefix::parse(word).is_none() => {
            return Err(wrong_call(error));
        }
        _ => {}
    }
    let by_prefix = Prefix::parse(word).and_then(|prefix| {
        let code_in = |catalog: &Catalog<'_>| {
            let named = || catalog.entries().filter(|&entry| prefix.names(entry));
            let exact = named().find(|entry| entry.details().severity == Some(prefix.severity));
            exact.or_else(|| named().next())?.id().code(prefix.severity)
        };
        (reach.own.iter().find_map(|own| Some((code_in(own)?, None))))
            .or_else(|| reach.others.iter().find_map(|it| Some((code_in(it)?, Some(it.name())))))
            .or_else(|| Some((prefix.system_code(pinned)?, None)))
    });
    Ok(by_prefix.map_or((word.into(), None), |(code, catalog)| (code.into(), catalog)))
}

/// Every catalog has a set 1, so a bare `set.number` is answered only if it is in one of them.
fn by_number<'a>(
    id: Id,
    pinned: &Snapshot<'_>,
    reach: &Reach<'a>,
) -> Result<(Key<'a>, Option<&'a str>)> {
    let key = Key::Number(id);
    let holders =
        reach.others.iter().filter(|it| it.get(id).is_some() && pinned.get(key).is_none());
    let mut names: Vec<_> = holders.map(|catalog| catalog.name()).collect();
    names.dedup();
    if names.len() > 1 {
        bail!("{id} is in {}; choose one with --catalog", names.join(" and "));
    }
    Ok((key, names.pop()))
}
