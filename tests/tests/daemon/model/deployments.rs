//! Random deployments of a base with its translations and overrides, whose files land in any order.
//! Each text names its message and its file, so a program can tell whose text it is given.

use fastrand::Rng;
use msgd_tests::Site;

use crate::RESTARTS;
use crate::formats::Format;

/// Each file's directory and language, lowest priority first. The first two have every message.
const FILES: [(&str, &str); 5] = [
    ("catalogs", "en_US"),
    ("catalogs/de_DE", "de_DE"),
    ("catalogs/fr_FR", "fr_FR"),
    ("overrides", "en_US"),
    ("overrides/de_DE", "de_DE"),
];
const LANGUAGES: [&str; 3] = ["en_US", "de_DE", "fr_FR"];

#[derive(Clone)]
struct Message {
    name: String,
    has_argument: bool,
    /// For each file that has it, how often it has been reworded there.
    wordings: [Option<u32>; FILES.len()],
}

impl Message {
    fn text(&self, file: usize) -> Option<String> {
        let argument = if self.has_argument { " {}" } else { "" };
        Some(format!("{} file{file} wording{}{argument}", self.name, self.wordings[file]?))
    }

    fn served(&self, language: &str) -> String {
        let files =
            |language| (0..FILES.len()).rev().filter(move |&file| FILES[file].1 == language);
        files(language).chain(files("en_US")).find_map(|file| self.text(file)).unwrap()
    }
}

struct Run {
    site: Site,
    format: Format,
    random: Rng,
    names: u32,
    landings: Vec<String>,
}

impl Drop for Run {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("what had landed:\n{}", self.landings.join("\n"));
        }
    }
}

impl Run {
    fn message(&mut self, is_in_every_file: bool) -> Message {
        self.names += 1;
        let mut has = |file| file < 2 || is_in_every_file && self.random.bool();
        let wordings = std::array::from_fn(|file| has(file).then_some(0));
        Message { name: format!("m{}", self.names), has_argument: self.random.bool(), wordings }
    }

    /// The next release, and whether it must be held. Where there are only numbers, a message that
    /// moves is known by its text, so only the others are reworded.
    fn release(&mut self, old: &[Message]) -> (Vec<Message>, bool) {
        let (mut new, at) = (old.to_vec(), self.random.usize(..old.len() - 1));
        let kind = self.random.u8(..if old.len() > 3 { 6 } else { 5 });
        match kind {
            0 => {}
            1 => new.push(self.message(true)),
            2 => new.insert(at, self.message(false)),
            3 => new[at].has_argument ^= true,
            4 => new.swap(at, at + 1),
            _ => _ = new.remove(at),
        }
        for (message, _) in new.iter_mut().zip(old).filter(|(new, old)| new.name == old.name) {
            for wording in message.wordings.iter_mut().flatten() {
                *wording += u32::from(self.random.u8(..3) == 0);
            }
        }
        (new, kind > 1)
    }

    fn land(&mut self, file: usize, messages: &[Message]) {
        let texts: Vec<_> = messages.iter().map(|it| it.text(file).unwrap_or_default()).collect();
        let (directory, language) = FILES[file];
        self.landings.push(format!("{directory}: {texts:?}"));
        let path = format!("{directory}/{}", self.format.file());
        self.site.save(&path, self.format.source_in(language, &texts));
    }

    fn served(&self) -> [Vec<String>; 3] {
        LANGUAGES.map(|language| self.format.served_in(&self.site, language))
    }

    #[track_caller]
    fn assert_serves(&self, messages: &[Message]) {
        let texts = |language| messages.iter().map(|it| it.served(language)).collect::<Vec<_>>();
        assert_eq!(self.served(), LANGUAGES.map(texts));
    }

    /// Every number gives its own message, with its arguments, from the file that it came from.
    /// Only a message that `new` lacks may fall back, until the base lands too. Only a layer whose
    /// new version leaves the argument unused may go out without it, since that is a sound text.
    fn assert_keeps(&self, old: &[Message], new: &[Message], has_base_landed: bool) {
        for (language, served) in LANGUAGES.into_iter().zip(self.served()) {
            assert!(served.len() >= old.len(), "{language}: {served:?}");
            for (message, text) in old.iter().zip(&served) {
                let stays = has_base_landed || new.iter().any(|it| it.name == message.name);
                let may_leave_it = !text.contains("file0")
                    && new.iter().any(|it| it.name == message.name && !it.has_argument);
                let gist = |text: &str| {
                    let words = text.split(' ').take(if stays { 2 } else { 1 });
                    (
                        words.collect::<String>(),
                        text.ends_with("{}") && !(may_leave_it && message.has_argument),
                    )
                };
                assert_eq!(gist(text), gist(&message.served(language)), "{language}: {served:?}");
            }
        }
    }
}

fn run(seed: u64) {
    let format = Format::ALL[seed as usize % Format::ALL.len()];
    let random = Rng::with_seed(seed);
    let mut run = Run { site: Site::new(), format, random, names: 0, landings: Vec::new() };
    let mut old: Vec<Message> = (0..5).map(|_| run.message(true)).collect();
    // No file is ever empty.
    old[4].wordings = [Some(0); FILES.len()];
    run.site.save("msgd.toml", "rescan_seconds = 0\n");
    (0..FILES.len()).for_each(|file| run.land(file, &old));
    let mut daemon = run.site.start();
    for _ in 0..12 {
        run.assert_serves(&old);
        let (new, is_harmful) = run.release(&old);
        if (0..FILES.len()).any(|file| new.iter().all(|it| it.text(file).is_none())) {
            continue;
        }
        let mut order: Vec<usize> = (0..FILES.len()).collect();
        run.random.shuffle(&mut order);
        for (landed, &file) in order.iter().enumerate() {
            if run.random.u8(..10) == 0 {
                RESTARTS[run.random.usize(..2)].stop(&run.site, daemon);
                run.land(file, &new);
                daemon = run.site.start();
            } else {
                run.land(file, &new);
                if file == 0 || run.random.bool() {
                    run.site.trace();
                }
            }
            run.assert_keeps(&old, &new, order[..=landed].contains(&0));
        }
        run.site.msgctl(["reload"]).exits(is_harmful.into());
        run.assert_keeps(&old, &new, true);
        if !is_harmful || run.random.u8(..4) > 0 {
            run.site.msgctl(["accept"]).success();
            old = new;
        } else {
            order.iter().for_each(|&file| run.land(file, &old));
            run.site.msgctl(["reload"]).success();
        }
    }
}

#[test]
fn until_an_accept_no_key_in_any_language_changes_to_another_messages_text() {
    super::with_each_seed(run);
}
