//! Readers against a daemon that publishes, stops and dies.

use std::process::Command;

use msgd_tests::{Run, built};

#[test]
fn fault_01_no_text_is_torn_missing_or_older_while_the_daemon_is_stopped_and_killed() {
    built("msgd");
    let mut soak = Command::new(env!("CARGO_BIN_EXE_soak"));
    soak.args(["--publishes", "1000", "--kills", "20"]).env("MSGD_TESTS_BUILT", "1");
    assert!(soak.run().success().contains("none torn, wrong, missing or older"));
}
