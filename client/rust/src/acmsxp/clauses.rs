use msgd_format::Uuid;

/// The USING fields that a text can name. Any more are ignored.
pub const MAX_USING: usize = 9;

/// The IN clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group<'a> {
    /// A group's name, in any letter case.
    Name(&'a str),
    /// A group's UUID.
    Uuid(Uuid),
}

/// The SOURCE clause. A source field can hold any number, and all but these two raise a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source(pub i32);

impl Source {
    /// The built-in messages, one for each exception [`Class`](msgd_format::Class) under its number.
    pub const SYSTEM: Self = Self(0);
    /// The message groups.
    pub const APPLICATION: Self = Self(1);
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Wanted<'a> {
    Number(i32),
    Identifier(&'a str),
}
