//! A running `reader.c`, which asks both libraries.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::thread;

use msgd_tests::{Run, Site, wait_until};

use crate::catalogs::Question;
use crate::fixture;
use crate::installation::Installation;

pub struct Reader {
    child: Child,
    output: BufReader<ChildStdout>,
    /// What was wrong when it was last asked, for a test that gives up.
    wrong: Vec<String>,
}

impl Reader {
    /// Builds it against a release, and starts it with the libraries of `libraries`.
    pub fn start(site: &Site, release: &Installation, libraries: &Installation) -> Self {
        site.save("reader.c", std::fs::read(fixture("reader.c")).unwrap());
        let line = "gcc -Wall -Wextra -Werror -o reader reader.c -lmsgd -lmsgd_nls";
        release.compiler(site, line).run().success();
        let mut command = libraries.loading(site, site.path("reader"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(child.stdout.take().unwrap()), child, wrong: Vec::new() }
    }

    fn ask(&mut self, call: &str) -> String {
        let (input, mut line) = (self.child.stdin.as_mut().unwrap(), String::new());
        let asked = writeln!(input, "{call}").and_then(|()| self.output.read_line(&mut line));
        assert!(matches!(asked, Ok(1..)), "the reader ended at `{call}`: {:?}", self.child.wait());
        line.trim_end().to_owned()
    }

    fn answers(&mut self, questions: &[Question]) -> bool {
        self.wrong.clear();
        for Question { catalog, format, language, key, answer } in questions {
            let routes: &[_] = match *format {
                "openvms" => &["named", "any"],
                "xopen" => &["named", "catgets"],
                _ => &["named"],
            };
            for route in routes {
                let call = format!("{route} {catalog} {language} {key}");
                let given = self.ask(&call);
                if given != *answer {
                    self.wrong.push(format!("`{call}` gives {given:?}, not {answer:?}"));
                }
            }
        }
        self.wrong.is_empty()
    }

    #[track_caller]
    pub fn assert_answers(&mut self, questions: &[Question]) {
        assert!(self.answers(questions), "the reader has wrong answers");
    }

    #[track_caller]
    pub fn wait_for(&mut self, questions: &[Question]) {
        wait_until("the reader has the right answers", || self.answers(questions));
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if thread::panicking() {
            eprintln!("{}", self.wrong.join("\n"));
        }
    }
}
