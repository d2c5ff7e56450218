//! A client program that tests put in awkward places. It looks up `APP_HELLO`.

use std::io::stdin;
use std::process::ExitCode;

use clap::Parser;
use msgd_client::Client;
use msgd_tests::{Process, wait_until};
use nix::sys::wait::{WaitStatus, waitpid};
use nix::unistd::{ForkResult, fork};

#[derive(Parser)]
enum Job {
    /// Print the text
    Print,
    /// Look it up this many times, and print nothing
    Repeat { times: u32 },
    /// For each line of input, wait until the text is that line, then print it
    Expect,
    /// Until the text is `last`, fork children that close every descriptor and await a new text
    Fork { last: String },
}

fn text(client: &Client) -> String {
    client.get("APP_HELLO").map(|message| message.text().to_owned()).unwrap_or_default()
}

fn main() -> ExitCode {
    let job = Job::parse();
    let this = Process(std::process::id());
    let descriptors = || matches!(job, Job::Fork { .. }).then(|| this.descriptors());
    let (before, client) = (descriptors(), Client::open());
    match &job {
        Job::Print => println!("{}", text(&client)),
        Job::Repeat { times } => {
            (0..*times).for_each(|_| assert!(client.get(0x0801_800A).is_none()))
        }
        Job::Expect => stdin().lines().map_while(Result::ok).for_each(|line| {
            wait_until(&line, || text(&client) == line);
            println!("{line}");
        }),
        Job::Fork { last } => {
            while text(&client) != *last {
                assert_eq!(descriptors(), before, "the client keeps a descriptor");
                in_child(|| await_change_with_no_descriptors(&client, last));
                println!("forked");
            }
        }
    }
    ExitCode::SUCCESS
}

fn in_child(job: impl FnOnce()) {
    // SAFETY: this program has one thread.
    match unsafe { fork() }.expect("a child") {
        ForkResult::Parent { child } => {
            assert_eq!(waitpid(child, None), Ok(WaitStatus::Exited(child, 0)));
        }
        ForkResult::Child => {
            job();
            std::process::exit(0);
        }
    }
}

fn await_change_with_no_descriptors(client: &Client, last: &str) {
    // SAFETY: nothing in this process owns a descriptor, and the standard streams may be closed.
    assert_eq!(unsafe { libc::syscall(libc::SYS_close_range, 0, u32::MAX, 0) }, 0);
    // They take the lowest numbers, so any that the client believed its own is now one of these.
    let reused: Vec<_> =
        (0..16).map(|_| std::fs::File::open("/dev/null").expect("it opens")).collect();
    let first = text(client);
    let mut seen = std::collections::HashSet::new();
    wait_until("the text has changed often enough to fill a region", || {
        let now = text(client);
        assert!(!now.is_empty() && !first.is_empty());
        now == last || seen.insert(now) && seen.len() > 5
    });
    assert!(reused.iter().all(|file| file.metadata().is_ok()), "the client closed a descriptor");
}
