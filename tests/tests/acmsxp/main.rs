//! ACMSxp GET MESSAGE, from Rust and from `msgctl get`, against a real daemon.

mod character_sets;
mod clauses;
mod command;
mod serving;

use msgd_client::Client;
use msgd_client::acmsxp::{CharacterSet, Exception, GetMessage, Group};
use msgd_tests::{Daemon, Site};

const STOCK: &str = include_str!("../../../examples/catalogs/stock.stdl");
const STOCK_UUID: &str = "6c1d84f2-93ab-4e07-b5d8-2f70a9c4e613";

/// A group with no UUID. Its messages are `m1`, `m2` and so on, with those values.
fn group(name: &str, language: &str, texts: &[&str]) -> String {
    let message =
        |(text, n)| format!("m{n} VALUE IS {n} CLASS IS NO-OUTPUT-ERROR TEXT IS \"{text}\";\n");
    let messages: String = texts.iter().zip(1..).map(message).collect();
    format!("MESSAGE GROUP {name} LANGUAGE IS \"{language}\";\n{messages}END MESSAGE GROUP;\n")
}

/// A daemon that serves the example, and `yard`, which has no UUID.
struct Served {
    client: Client,
    _daemon: Daemon,
    site: Site,
}

fn serve(yard: &[(&str, &[&str])]) -> Served {
    let site = Site::new();
    site.save("catalogs/stock.stdl", STOCK);
    if !yard.is_empty() {
        let groups = yard.iter().map(|(language, texts)| group("yard", language, texts));
        site.save("catalogs/yard.stdl", groups.collect::<String>());
    }
    Served { _daemon: site.start(), client: site.client(), site }
}

fn stock(number: i32) -> GetMessage<'static> {
    GetMessage::number(number).in_group(Group::Name("stock-msgs"))
}

/// The text as `set` has it, and LENGTH.
fn bytes(
    client: &Client,
    statement: GetMessage<'_>,
    set: CharacterSet,
) -> Result<(Vec<u8>, usize), Exception> {
    let mut field = [0; 512];
    let received = statement.into_field(client, &mut field, set)?;
    Ok((field[..received.used].to_vec(), received.length))
}

fn text(client: &Client, statement: GetMessage<'_>) -> Result<String, Exception> {
    bytes(client, statement, CharacterSet::Utf8).map(|(text, _)| String::from_utf8(text).unwrap())
}
