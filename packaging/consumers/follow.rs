//! Prints a message whenever a version is published. packaging/install-test runs it.

use msgd_client::{Client, args};

fn main() {
    let client = Client::open();
    let mut seen = Some(client.version());
    while let Some(version) = seen {
        println!("{}", client.line("ORD_LATE", args![7]));
        seen = client.wait(version, None);
    }
}
