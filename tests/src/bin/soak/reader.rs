//! The Rust reader, and the writer's handle on a reader of either language.
//!
//! A reader checks every message over and over, and ends at the first fault. For each byte of input
//! it checks them once more, and prints its count of lookups and the sum of the generations.

use std::io::{BufRead, BufReader, Read, Write, stdin};
use std::os::fd::AsFd;
use std::process::{Child, ChildStdout, Command, Stdio};

use msgd_client::{Client, Fields, args};
use msgd_tests::Process;
use nix::poll::{PollFd, PollFlags, poll};

use crate::text::{FACILITIES, MESSAGES, code, text};

fn has_input(source: impl AsFd, millis: u16) -> bool {
    poll(&mut [PollFd::new(source.as_fd(), PollFlags::POLLIN)], millis).is_ok_and(|count| count > 0)
}

pub fn read() {
    let client = Client::open();
    let (mut newest, mut lookups) = (vec![0; FACILITIES.len()], 0_u64);
    loop {
        let is_asked = has_input(stdin(), 1);
        for (facility, newest) in FACILITIES.zip(&mut newest) {
            for code in MESSAGES.map(|message| code(facility, message)) {
                let stored = client.get(code).expect("no message is missing");
                check(code, stored.text(), "!UL", newest);
                check(
                    code,
                    &client.line(code, args![42]).fields(Fields::TEXT).to_string(),
                    "42",
                    newest,
                );
                lookups += 2;
            }
        }
        if is_asked {
            if stdin().read(&mut [0]).expect("input") == 0 {
                return;
            }
            println!("{lookups} {}", newest.iter().sum::<u64>());
        }
    }
}

fn check(code: u32, found: &str, argument: &str, newest: &mut u64) {
    let generation = found.split(' ').next().and_then(|word| word.parse().ok()).unwrap_or(0);
    assert_eq!(found, text(code, generation, argument), "a text is torn or wrong");
    assert!(generation >= *newest, "a text went back from {newest} to {generation}");
    *newest = generation;
}

pub struct Reader {
    pub language: &'static str,
    pub lookups: u64,
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Reader {
    pub fn start(language: &'static str, command: &mut Command) -> Self {
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.expect("a reader");
        let output = BufReader::new(child.stdout.take().expect("a pipe"));
        Self { language, lookups: 0, child, output }
    }

    pub fn process(&self) -> Process {
        Process(self.child.id())
    }

    /// The sum of the generations that it reads now.
    pub fn ask(&mut self) -> u64 {
        let mut line = String::new();
        let _ = self.child.stdin.as_ref().expect("a pipe").write_all(b"?");
        assert!(has_input(self.output.get_ref(), 60_000), "a {} reader stalled", self.language);
        self.output.read_line(&mut line).expect("an answer");
        let numbers: Vec<u64> = line.split_whitespace().flat_map(str::parse).collect();
        let [lookups, sum] = numbers[..] else { panic!("a {} reader failed", self.language) };
        self.lookups = lookups;
        sum
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
