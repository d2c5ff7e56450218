//! A base in a directory such as `HR` becomes a translation when another file of its catalog comes.

use msgd_compiler::{Certainty, Diagnostic};
use msgd_format::Language;

use super::candidate::Part;
use super::edition::Edition;

/// The base's file, once it has proved to be a translation.
pub(super) struct Demotion {
    /// Whether it may have landed ahead of its base in one deployment. Otherwise its users have had it
    /// for long, and any change waits to be accepted.
    pub is_fresh: bool,
    /// Whether its directory is surely named for a language, so that if it is fresh no program relies
    /// on its numbers.
    pub is_plain: bool,
    pub why: Diagnostic,
}

impl Demotion {
    /// A catalog that `is_fresh` has changed within the longest pause of a deployment.
    pub fn of(parts: &[Part], served: &Edition, is_fresh: bool) -> Option<Self> {
        let base = &served.bases.get(&Language::BASE)?.piece;
        let part = parts.iter().find(|part| part.location.path == base.path)?;
        let (directory, _) = part.language_directory()?;
        let is_demoted = directory.certainty != Certainty::Sure
            && base.language().is_base()
            && !part.language.is_base();
        is_demoted.then(|| {
            let cause =
                format!("the file was served as the base, but now {}", part.why_translation());
            let remedy = "if the directory only groups files, rename it";
            let is_plain = part.language.names_its_script() || !part.language.modifier().is_empty();
            Self { is_fresh, is_plain, why: Diagnostic::error(part.file(), cause, remedy) }
        })
    }
}

#[cfg(test)]
mod tests {
    use std::path::{Path, PathBuf};

    use msgd_compiler::{Input, Options, compile};

    use crate::service::{Location, Policy, Service};
    use crate::sources::origin_within;
    use crate::status::State;

    /// The state after a base lands so many seconds after a file in `directory`.
    fn state(directory: &str, seconds: u64) -> State {
        let (mut service, root) = (Service::default(), PathBuf::from("/catalogs"));
        service.configure(std::slice::from_ref(&root), Policy::Hold);
        let land = |service: &mut Service, directory: &str, is_translation| {
            let path = Path::new(&root).join(directory).join("app.msg");
            let origin = origin_within(&root, &path, is_translation).unwrap();
            let input = Input { name: "app.msg", bytes: b"$set 1\n1 text\n" };
            let outcome = compile(&[input], &origin, &Options::default()).into();
            service.update(Location { key: path.clone(), path, root: root.clone() }, 0, outcome);
        };
        land(&mut service, directory, false);
        service.settle(1000);
        land(&mut service, directory, true);
        land(&mut service, "", false);
        service.settle(1000 + seconds);
        service.status_of("app").unwrap().state
    }

    #[test]
    fn a_file_that_has_long_been_the_base_is_not_replaced_unasked() {
        for directory in ["HR", "zh-Hans"] {
            assert_eq!([600, 601].map(|it| state(directory, it)), [State::Served, State::Held]);
        }
    }
}
