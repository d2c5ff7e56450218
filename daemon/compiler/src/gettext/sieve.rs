//! Which of a file's entries are served.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use msgd_format::catalog::msgid::{Definition, Form, Writer};

use super::Unserved;
use super::arguments::{Check, Misfit};
use super::draft::{Draft, GLUE, Source, label, without_names};
use super::plural::Plural;
use crate::context::Context;
use crate::{Diagnostic, Level};

/// Returns the entries that are served, and their lines.
pub(super) fn sift(
    drafts: &[Draft],
    rule: &Plural,
    source: Source<'_>,
    context: &mut Context<'_>,
) -> (Writer, Vec<u32>) {
    let is_for_c = drafts.iter().any(|it| it.has("c-format") || it.has("php-format"));
    let mut sieve = Sieve { rule, source, is_for_c, context };
    let mut drafts: Vec<Cow<'_, Draft>> = sieve.unique(drafts).into_iter().map(expanded).collect();
    // As in glibc, `%lu` comes before a `%<PRIu64>` that stands for the same.
    drafts.sort_by_key(|it| it.is_expanded);
    let (mut writer, mut lines, mut served) = (Writer::default(), Vec::new(), HashSet::default());
    let mut unserved = Vec::new();
    for draft in drafts.iter().filter(|it| !it.is_header()) {
        let check = Check::of(draft);
        let forms = draft.is_translated().then(|| sieve.forms(draft, &check)).flatten();
        let Some(forms) = forms else {
            unserved.push(Unserved { key: draft.key.clone(), is_left_out: draft.is_translated() });
            continue;
        };
        if served.insert(&draft.key) {
            let (key, plural) = (draft.key.as_bytes(), draft.plural.as_ref().map(String::as_bytes));
            match writer.add(&Definition { key, plural, flags: &check.flags(), forms }) {
                Ok(()) => lines.push(source.line(draft)),
                Err(refused) => {
                    sieve.report(Level::Error, draft, refused.to_string(), "shorten it")
                }
            }
        }
    }
    unserved.retain(|it| !served.contains(&it.key));
    let is_idle = !drafts.iter().any(|it| it.is_translated());
    // Packages install such a `.mo` file for each language that has been begun.
    if is_idle && source.text.is_some() && !context.out.has_errors() {
        let cause = "the file has no entry that is translated and not fuzzy";
        let remedy = "fill in a `msgstr`, and remove any `#, fuzzy` above it";
        context.report(Diagnostic::warning(source.name, cause, remedy));
    }
    context.out.unserved = unserved;
    (writer, lines)
}

/// With `%<PRIu64>` as a program passes it. msgfmt does this only in a C format.
fn expanded(draft: &Draft) -> Cow<'_, Draft> {
    let is_c = ["c-format", "possible-c-format", "objc-format"].iter().any(|flag| draft.has(flag));
    if !is_c || !draft.strings().any(|it| it.contains("<PRI")) {
        return Cow::Borrowed(draft);
    }
    let mut new = draft.clone();
    for text in [&mut new.key].into_iter().chain(&mut new.plural).chain(&mut new.forms) {
        *text = without_names(text);
    }
    Cow::Owned(Draft { is_expanded: new.key != draft.key, ..new })
}

struct Sieve<'a, 'c> {
    rule: &'a Plural,
    source: Source<'a>,
    /// Whether the file is plainly not a Python program's.
    is_for_c: bool,
    context: &'a mut Context<'c>,
}

impl Sieve<'_, '_> {
    fn report(&mut self, level: Level, draft: &Draft, cause: String, remedy: &str) {
        self.source.report((level, draft.at.1), cause, remedy, self.context);
    }

    /// One draft for each key. Two translations that differ leave no way to tell which is meant.
    fn unique<'d>(&mut self, drafts: &'d [Draft]) -> Vec<&'d Draft> {
        let (mut places, mut unique) = (HashMap::default(), Vec::new());
        for draft in drafts {
            let at = *places.entry(&draft.key).or_insert(unique.len());
            let Some(first) = unique.get_mut(at) else {
                unique.push(draft);
                continue;
            };
            // A later msgfmt stores a system-dependent string twice.
            if self.source.text.is_some() {
                let differs =
                    first.is_translated() && draft.is_translated() && first.forms != draft.forms;
                let level = if differs { Level::Error } else { self.context.vendors_level() };
                let cause =
                    format!("{} is also at line {}", label(&draft.key), self.source.line(first));
                self.report(level, draft, cause, "remove one of the two");
            }
            if !first.is_translated() && draft.is_translated() {
                *first = draft;
            }
        }
        unique
    }

    /// `None` if the entry is left out.
    fn forms<'d>(&mut self, draft: &'d Draft, check: &Check<'_>) -> Option<Vec<Form<'d>>> {
        let forms = (0..draft.forms.len()).map(|number| check.form(number, self.rule));
        let outcome = match self.source.text {
            Some(text) if draft.is_garbled => {
                let cause = format!(
                    "the entry has bytes that are not {}, {}",
                    text.encoding,
                    text.reason.clause()
                );
                self.report(
                    Level::Error,
                    draft,
                    cause,
                    "make the header's `charset=` name the file's encoding",
                );
                return None;
            }
            None if draft.is_garbled => Err(Misfit::new(
                "it has bytes that are not in the file's character set",
                "mend its source, and make the file again",
            )),
            None if draft.strings().skip(1).any(|it| it.contains(GLUE))
                || draft.msgid().contains(GLUE) =>
            {
                Err(Misfit::new(
                    "it has a byte 04 that parts no context from its msgid",
                    "make the file again with msgfmt",
                ))
            }
            _ if draft.forms.len() > 2 && !self.rule.is_given => Err(Misfit::new(
                "it has more forms than English, and the header has no rule to choose among them",
                "give the header a `Plural-Forms` line",
            )),
            _ => forms.collect::<Result<Vec<_>, _>>(),
        };
        let forms = outcome.map_err(|Misfit { why, remedy }| {
            let cause = format!("{} is left out: {why}", label(&draft.key));
            self.report(self.context.vendors_level(), draft, cause, remedy);
        });
        let forms = forms.ok()?;
        if self.source.text.is_some() {
            self.advise(draft, &forms);
        }
        Some(
            forms
                .into_iter()
                .zip(&draft.forms)
                .map(|(it, text)| Form { text: text.as_bytes(), ..it })
                .collect(),
        )
    }

    /// Warns of what is served, but may not be what the author meant.
    fn advise(&mut self, draft: &Draft, forms: &[Form<'_>]) {
        let ends = |text: &str| (text.starts_with('\n'), text.ends_with('\n'));
        let texts = || draft.forms.iter().filter(|it| !it.is_empty());
        // An argument that is dropped or numbered is right in C, and needs no warning there.
        let is_stray = |(form, text): (&Form<'_>, &String)| {
            form.breaks_python
                && (draft.key.contains('{') || !draft.key.contains('%') && text.contains('%'))
        };
        let advice = [
            (
                texts().any(|it| ends(it) != ends(draft.msgid())) && !draft.msgid().is_empty(),
                "does not begin and end with `\\n` as its msgid does",
                "give it the same, or lines will run together",
            ),
            (
                texts().count() < forms.len(),
                "has an empty form, so those counts get the next text in the search order",
                "fill it in",
            ),
            (
                draft.plural.is_some()
                    && self.rule.is_given
                    && forms.len() != self.rule.forms as usize,
                "has another number of forms than `nplurals`; a count whose form is missing gets the first",
                "make them agree",
            ),
            (
                draft.key.contains("<PRI"),
                "has a name in angle brackets, which no program passes",
                "put `#, c-format` before the entry",
            ),
            (
                !self.is_for_c && forms.iter().zip(&draft.forms).any(is_stray),
                "has a `%` or braces that Python could not format, so Python programs do not get it",
                "write `%%` and the msgid's fields; or put `#, no-python-format` before the entry",
            ),
        ];
        for (_, what, remedy) in advice.into_iter().filter(|it| it.0) {
            self.report(Level::Warning, draft, format!("{} {what}", label(&draft.key)), remedy);
        }
    }
}
