//! Programs that stay running while a test talks to them.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::{Daemon, Process, Signal, Site, wait_until};

/// A program that answers each line with a line.
#[derive(Debug)]
pub struct Program {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Program {
    /// Starts it with pipes for its input and output.
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    /// Has a program whose threads are reading fork through forty edits and four kills of the daemon,
    /// and then stop them. `save` makes a round's edit, and `wait_for` waits until the program has it.
    pub fn fork_through_reloads(
        &mut self,
        site: &Site,
        mut daemon: Daemon,
        save: fn(&Site, u32),
        wait_for: fn(&mut Self, u32),
    ) {
        for round in 1..=40 {
            if round % 10 == 0 {
                daemon.end(Signal::SIGKILL);
                daemon = site.start();
            }
            save(site, round);
            assert_eq!(self.ask("fork"), "ok");
            wait_for(self, round);
        }
        assert_eq!(self.ask("stop"), "0 faults");
    }

    /// What `/proc` says about it.
    pub fn process(&self) -> Process {
        Process(self.child.id())
    }

    /// Its answer, without the line's end.
    #[track_caller]
    pub fn ask_bytes(&mut self, line: &str) -> Vec<u8> {
        self.child.stdin.as_mut().unwrap().write_all(format!("{line}\n").as_bytes()).unwrap();
        let mut answer = Vec::new();
        self.output.read_until(b'\n', &mut answer).unwrap();
        assert_eq!(answer.pop(), Some(b'\n'), "the program ended at {line:?}");
        answer
    }

    /// The same as UTF-8.
    #[track_caller]
    pub fn ask(&mut self, line: &str) -> String {
        String::from_utf8(self.ask_bytes(line)).unwrap()
    }

    /// Asks until it gives this answer.
    #[track_caller]
    pub fn wait_for(&mut self, line: &str, answer: &str) {
        wait_until(&format!("{line:?} gives {answer:?}"), || self.ask(line) == answer);
    }

    /// Ends its input, and says whether it then exited with 0.
    pub fn finish(mut self) -> bool {
        self.child.wait().unwrap().success()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
