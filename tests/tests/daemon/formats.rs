//! One catalog, `app`, written in each format.

use std::path::PathBuf;

use msgd_client::Client;
use msgd_tests::{Site, openvms};

#[derive(Clone, Copy, Debug)]
pub enum Format {
    OpenVms,
    Mpe,
    Stdl,
    XOpen,
}

/// Runs a test once for each format, each time as a test of its own.
macro_rules! in_every_format {
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            use crate::formats::Format;
            #[test] fn openvms() { super::$test(Format::OpenVms) }
            #[test] fn mpe() { super::$test(Format::Mpe) }
            #[test] fn stdl() { super::$test(Format::Stdl) }
            #[test] fn xopen() { super::$test(Format::XOpen) }
        }
    )+};
}
pub(crate) use in_every_format;

impl Format {
    pub fn file(self) -> &'static str {
        match self {
            Self::Mpe => "app.mpe",
            Self::Stdl => "app.stdl",
            Self::OpenVms | Self::XOpen => "app.msg",
        }
    }

    pub const ALL: [Self; 4] = [Self::OpenVms, Self::Mpe, Self::Stdl, Self::XOpen];

    /// Numbers the texts from 1. A text's first word is its name, and `{}` is an argument.
    pub fn source(self, texts: &[&str]) -> String {
        self.source_in("en_US", texts)
    }

    /// The same, leaving out the texts that are empty.
    pub fn source_in(self, language: &str, texts: &[impl AsRef<str>]) -> String {
        let name = |text: &str| text.split(' ').next().unwrap().to_uppercase();
        let lines = |line: &dyn Fn(usize, &str) -> String| -> String {
            let texts = (1..).zip(texts.iter().map(AsRef::as_ref)).filter(|it| !it.1.is_empty());
            texts.map(|(number, text)| line(number, text)).collect()
        };
        match self {
            Self::OpenVms => {
                let messages = lines(&|_, text| format!("{} <{text}>\n", name(text)));
                openvms("APP", 1, &[]) + &messages.replace("{}", "!AS")
            }
            Self::Mpe => {
                format!("$SET 1\n{}", lines(&|n, text| format!("{n} {text}\n"))).replace("{}", "!")
            }
            Self::XOpen => {
                format!("$set 1\n{}", lines(&|n, text| format!("{n} {text}\n"))).replace("{}", "%s")
            }
            Self::Stdl => {
                let messages = lines(&|n, text| {
                    let (name, text) = (name(text), text.replace("{}", "%1"));
                    format!("{name} VALUE IS {n} CLASS IS NO-OUTPUT-ERROR TEXT IS \"{text}\";\n")
                });
                format!(
                    "MESSAGE GROUP app LANGUAGE IS \"{language}\";\n{messages}END MESSAGE GROUP;\n"
                )
            }
        }
    }

    pub fn save(self, site: &Site, texts: &[&str]) -> PathBuf {
        site.save(&format!("catalogs/{}", self.file()), self.source(texts))
    }

    /// Saves a source that has an error after these texts.
    pub fn spoil(self, site: &Site, texts: &[&str]) {
        let error = match self {
            Self::OpenVms => "LAST <never closed\n",
            Self::Mpe => "$SET x\n",
            Self::Stdl => "MESSAGE GROUP\n",
            Self::XOpen => "$set 0\n",
        };
        site.save(&format!("catalogs/{}", self.file()), self.source(texts) + error);
    }

    /// The texts that a program gets for the numbers from 1 on.
    pub fn served(self, site: &Site) -> Vec<String> {
        self.served_in(site, "C")
    }

    pub fn served_in(self, site: &Site, language: &str) -> Vec<String> {
        let client: Client = site.options().catalog("app").language(language).open().unwrap();
        let text = |number: u32| match self {
            Self::OpenVms => crate::text(&client, 0x0801_8002 | number << 3),
            Self::Stdl => crate::text(&client, (0, number)),
            Self::Mpe | Self::XOpen => crate::text(&client, (1, number)),
        };
        let plain = |text: String| {
            ["!AS", "!", "%s", "%1"].iter().fold(text, |it, mark| it.replace(mark, "{}"))
        };
        (1..).map_while(text).map(plain).collect()
    }

    #[track_caller]
    pub fn wait_for(self, site: &Site, texts: &[&str]) {
        msgd_tests::wait_until(&format!("{texts:?} is served"), || self.served(site) == texts);
    }
}
