//! Prints a message, and again whenever an operator changes its words.
//!
//! ```sh
//! msgctl run examples/catalogs -- cargo run --example follow
//! ```

use msgd_client::{Client, args};

fn main() {
    let client = Client::open();
    let mut shown = String::new();
    loop {
        let seen = client.version();
        let line = client.format("ORD_LOWSTOCK", args![3, "bolts"]);
        if line != shown {
            println!("{line}");
            shown = line;
        }
        client.wait(seen, None);
    }
}
