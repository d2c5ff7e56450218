//! Whether a text takes the arguments that programs pass for its msgid.
//!
//! An entry with a format flag is held to that format, much as `msgfmt -c` holds it. Most overrides
//! have no flag, and a `.mo` file keeps none. There the msgid tells the format, and only what could
//! do harm is refused.

mod php;
mod python;
mod uses;

use msgd_format::catalog::msgid::Form;
use msgd_format::template::printf::{self, Demand, dialect};

use super::draft::Draft;
use super::plural::Plural;
use uses::Uses;

/// A form that serves fewer of the counts up to 1000 may say them in words.
const FEW_COUNTS: usize = 5;

/// Why an entry is left out.
pub(super) struct Misfit {
    pub why: String,
    pub remedy: &'static str,
}

impl Misfit {
    pub fn new(why: impl Into<String>, remedy: &'static str) -> Self {
        Self { why: why.into(), remedy }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Style {
    C,
    Python,
    Braces,
    Php,
    /// It is said to be no format of printf's kind.
    Prose,
    /// It is said not to be Python's, which leaves the rest to be guessed.
    NotPython,
    /// Its `%` is of another kind: `%1`.
    Foreign,
}

/// A style's first flag is the one that is stored.
const FLAGS: [(&str, Style); 14] = [
    ("c-format", Style::C),
    ("possible-c-format", Style::C),
    ("python-format", Style::Python),
    ("possible-python-format", Style::Python),
    ("python-brace-format", Style::Braces),
    ("possible-python-brace-format", Style::Braces),
    ("php-format", Style::Php),
    ("possible-php-format", Style::Php),
    ("no-c-format", Style::Prose),
    ("no-python-format", Style::NotPython),
    ("kde-format", Style::Foreign),
    ("kde-kuit-format", Style::Foreign),
    ("qt-format", Style::Foreign),
    ("qt-plural-format", Style::Foreign),
];

/// How one entry is checked.
pub(super) struct Check<'a> {
    draft: &'a Draft,
    styles: Vec<Style>,
    /// The only counts that the program passes.
    range: Option<(u64, u64)>,
}

impl<'a> Check<'a> {
    pub fn of(draft: &'a Draft) -> Self {
        let mut styles: Vec<Style> =
            FLAGS.iter().filter(|it| draft.has(it.0)).map(|it| it.1).collect();
        styles.dedup();
        let range = draft.flags.iter().find_map(|flag| {
            let (least, most) = flag.strip_prefix("range:")?.split_once("..")?;
            Some((least.parse().ok()?, most.parse().ok()?))
        });
        Self { draft, styles, range }
    }

    /// The flags that would have the entry checked in the same way.
    pub fn flags(&self) -> String {
        let name = |style: &Style| FLAGS.iter().find(|it| it.1 == *style).map(|it| it.0.to_owned());
        let range = self.range.map(|(least, most)| format!("range: {least}..{most}"));
        self.styles.iter().filter_map(name).chain(range).collect::<Vec<_>>().join(", ")
    }

    /// A form's marks, with no text.
    pub fn form(&self, number: usize, rule: &Plural) -> Result<Form<'static>, Misfit> {
        let (text, msgid) = (&*self.draft.forms[number], self.draft.msgid());
        let model = self.draft.plural.as_deref().unwrap_or(msgid);
        if text.is_empty() || ![text, model].iter().any(|it| it.contains(['%', '{', '}'])) {
            return Ok(Form::default());
        }
        let counts = || rule.counts_of(number, self.draft.forms.len());
        let may_omit = || {
            let is_passed =
                |count: &u64| self.range.is_some_and(|it| (it.0..=it.1).contains(count));
            self.draft.forms.len() > 1
                && (counts().count() < FEW_COUNTS
                    || self.range.is_some() && counts().filter(is_passed).count() <= 1)
        };
        // A program may pass other arguments with the singular.
        let is_singular = || self.draft.forms.len() > 1 && counts().eq([1]);
        let breaks_python = (self.compare(text, model, false))
            .or_else(
                |misfit| if may_omit() { self.compare(text, model, true) } else { Err(misfit) },
            )
            .or_else(|misfit| {
                self.compare(text, msgid, false).ok().filter(|_| is_singular()).ok_or(misfit)
            })?;
        let takes_a_string = printf::has_string(text.as_bytes()) || text.contains("%(");
        let needs_its_plural =
            takes_a_string && model != msgid && self.compare(text, msgid, true).is_err();
        Ok(Form { text: &[], needs_its_plural, breaks_python })
    }

    /// Returns whether the text, though it may be served, would make Python raise an error.
    fn compare(&self, text: &str, model: &str, may_omit: bool) -> Result<bool, Misfit> {
        let strictly = |read: fn(&str) -> Option<Uses>, name| match read(model) {
            Some(theirs) => uses::compare(read(text), &theirs, may_omit, name),
            None => as_prose(text, model),
        };
        for style in &self.styles {
            match style {
                Style::C if !printf::is_plain(model) => as_dialect(text, model),
                Style::C => as_c(text, model, may_omit),
                Style::Python => strictly(python::percents, "Python"),
                Style::Braces => strictly(python::braces, "Python"),
                Style::Php => strictly(php::conversions, "PHP"),
                Style::Prose => as_prose(text, model),
                Style::NotPython if self.styles.len() == 1 => guessing(text, model).map(drop),
                Style::NotPython => Ok(()),
                Style::Foreign => adds_no_pointer(text, model, true),
            }?;
        }
        if self.styles.is_empty() { guessing(text, model) } else { Ok(false) }
    }
}

fn guessing(text: &str, model: &str) -> Result<bool, Misfit> {
    let by_python = |read: fn(&str) -> Option<Uses>, theirs: &Uses| {
        uses::compare(read(text).map(|it| it.loosened_for(theirs)), theirs, true, "Python")
    };
    let fields = python::braces(model).filter(|it| !it.is_empty());
    let breaks_braces = fields.is_some_and(|it| by_python(python::braces, &it).is_err());
    let percents = python::percents(model);
    if printf::is_excused(text.as_bytes(), model.as_bytes(), false) {
        // It is a date pattern to C, and may yet be a format to Python: `%r of %d`.
    } else if dialect::is_format(model) {
        as_c(text, model, true)?;
    } else if let Some(theirs) = percents.as_ref().filter(|_| !model.contains("% ")) {
        by_python(python::percents, theirs)?;
    } else if dialect::spellings(model, true, dialect::is_qt(model)).any(|it| it.letter == b's') {
        return as_dialect(text, model).map(|()| breaks_braces);
    } else {
        return as_prose(text, model).map(|()| breaks_braces);
    }
    Ok(breaks_braces || percents.is_some_and(|it| by_python(python::percents, &it).is_err()))
}

fn as_c(text: &str, model: &str, may_omit: bool) -> Result<(), Misfit> {
    let (ours, theirs) = (text.as_bytes(), model.as_bytes());
    let takes_none = printf::demand(theirs) == Demand::Nothing;
    let has_suffix = |text| dialect::spellings(text, false, false).any(|it| it.suffix.is_some());
    if printf::demand(ours) == Demand::Writes && printf::demand(theirs) == Demand::Writes {
        Err(Misfit::new(
            "it has a `%n`, which stops a fortified program unless the text is in its own read-only memory",
            "remove the entry",
        ))
    } else if printf::is_excused(ours, theirs, false) || text == model {
        Ok(())
    } else if takes_none && printf::demand(ours) != Demand::Nothing {
        Err(Misfit::new(
            "printf would read an argument for it, and its msgid takes none",
            "write `%%` for a percent sign; or, if it is not for printf, put `#, no-c-format` before it",
        ))
    } else if !printf::fits(ours, theirs) {
        Err(Misfit::new(
            "printf would read other arguments for it than for its msgid",
            "give it the msgid's conversions, and number them as in `%2$s` to change their order",
        ))
    } else if dialect::is_cut_short(ours) && !takes_none && !dialect::is_cut_short(theirs) {
        Err(Misfit::new("it ends in a `%`, which makes printf fail", "write `%%`"))
    } else if !may_omit && printf::count(ours) != printf::count(theirs) {
        Err(Misfit::new(
            "it leaves out an argument of its msgid's",
            "put it back; `%.0s` takes a string and shows nothing",
        ))
    } else if has_suffix(model) && !text.contains('$') {
        as_dialect(text, model)
    } else {
        Ok(())
    }
}

/// The msgid is for something like printf, which has conversions of its own or puts up with a stray
/// `%`. Nothing is known of their arguments, so up to its last pointer the text must have the same.
fn as_dialect(text: &str, model: &str) -> Result<(), Misfit> {
    let (has_prose, is_qt) = (model.contains("% ") || model.ends_with('%'), dialect::is_qt(model));
    let [ours, theirs] =
        [text, model].map(|it| dialect::spellings(it, has_prose, is_qt).collect::<Vec<_>>());
    let end = ours.iter().rposition(|it| b"sSnp".contains(&it.letter)).map_or(0, |at| at + 1);
    let is_reordered = text.contains('$') && printf::fits(text.as_bytes(), model.as_bytes());
    if theirs.starts_with(&ours[..end]) || is_reordered {
        return Ok(());
    }
    Err(Misfit::new(
        "its conversions are not its msgid's, in the same order",
        "give it the msgid's; or, if no program formats it, put `#, no-c-format` before it",
    ))
}

fn as_prose(text: &str, model: &str) -> Result<(), Misfit> {
    adds_no_pointer(text, model, dialect::is_qt(model))
}

/// If the text goes to printf after all, it must follow no pointer that the msgid would not.
fn adds_no_pointer(text: &str, model: &str, is_qt: bool) -> Result<(), Misfit> {
    let count = |text, letter| {
        dialect::spellings(text, true, is_qt).filter(|it| it.letter == letter).count()
    };
    let is_added = |letter: &u8| count(text, *letter) > count(model, *letter);
    match b"sn".iter().find(|letter| is_added(letter)) {
        Some(&letter) => Err(Misfit::new(
            format!("it has a `%{}` that its msgid lacks", char::from(letter)),
            "remove it",
        )),
        None => Ok(()),
    }
}
