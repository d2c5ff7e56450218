//! The command line of msgd.

fn main() {}
