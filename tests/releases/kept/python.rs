//! The Python package's names. `client/python/test` shows that its stub is true to the built module.

use msgd_tests::{Run, tool};

use super::assert_kept;
use crate::fixture;

#[test]
fn no_python_name_or_parameter_has_gone() {
    let samples = [
        "LEVELS",
        "Client.is_stale",
        "Client.__new__(language=)",
        "Client.wait(#2)",
        "Client.wait(timeout=) is optional",
        "LogAdapter.logger",
        "Severity.FATAL = 4",
    ];
    assert_kept(&samples, |it| {
        let mut python = tool("python3");
        python.arg(fixture("kept/python_names.py")).arg(it.source.join("client/python/msgd"));
        python.run().success().lines().map(str::to_owned).collect()
    });
}
