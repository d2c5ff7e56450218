//! The Rust client against a real daemon.

mod damage;
mod languages;
mod lines;
mod live;
mod remembering;

/// A source for facility `name` with these statements, all errors unless they say otherwise.
fn facility(name: &str, number: u32, statements: &str) -> String {
    format!(".FACILITY {name},{number}\n.SEVERITY ERROR\n{statements}\n")
}
