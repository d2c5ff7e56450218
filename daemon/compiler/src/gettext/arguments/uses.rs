//! The arguments of a Python or PHP format, and whether two formats agree on them.

use std::collections::BTreeSet;

use super::Misfit;

/// The kind that takes any value.
pub(super) const ANY: &str = "";

#[derive(Default)]
pub(super) struct Uses {
    /// Each argument's name or position, with each kind of value that it is shown as.
    pub all: BTreeSet<(String, String)>,
    /// Whether they come as a tuple, all of which must be used.
    pub is_tuple: bool,
}

impl Uses {
    pub fn add(&mut self, name: impl ToString, kind: &str) {
        self.all.insert((name.to_string(), kind.to_owned()));
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    fn names(&self) -> BTreeSet<&str> {
        self.all.iter().map(|(name, _)| &**name).collect()
    }

    /// Without the uses that cannot fail for the arguments of `model`.
    pub fn loosened_for(self, model: &Self) -> Self {
        let like = |(name, kind): (String, String)| {
            let theirs = model.all.range((name.clone(), String::new())..).next();
            theirs.filter(|it| kind == ANY && it.0 == name).cloned().unwrap_or((name, kind))
        };
        Self { all: self.all.into_iter().map(like).collect(), ..self }
    }
}

/// `ours` is `None` if the text is no format in the `language`.
pub(super) fn compare(
    ours: Option<Uses>,
    theirs: &Uses,
    may_omit: bool,
    language: &str,
) -> Result<(), Misfit> {
    let Some(ours) = ours else {
        let remedy =
            "give it the msgid's arguments, and double a `%` or a brace that stands for itself";
        return Err(Misfit::new(format!("{language} could not format it"), remedy));
    };
    let (names, known) = (ours.names(), theirs.names());
    let missing = known.difference(&names).next().filter(|_| !may_omit || theirs.is_tuple);
    let why = match (ours.all.difference(&theirs.all).next(), missing) {
        (Some((name, _)), _) if known.contains(&**name) => {
            format!("it shows the argument `{name}` as another type than its msgid does")
        }
        (Some((name, _)), _) => format!("it takes an argument `{name}` that its msgid lacks"),
        (_, Some(name)) => format!("it leaves out the argument `{name}` of its msgid"),
        _ => return Ok(()),
    };
    Err(Misfit::new(why, "give it the msgid's arguments"))
}
