use msgd_format::{Code, Id};

/// What a message is asked for by. Codes, symbols and `(set, number)` convert with `into`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key<'a> {
    /// An OpenVMS condition value. Its severity gives the letter in the line.
    Code(Code),
    /// A symbol. Only X/Open symbols heed letter case.
    Symbol(&'a [u8]),
    /// A set and a number. Every catalog has a set 1, so the client must name its catalog.
    /// An ACMSxp message is in set 0.
    Number(Id),
}

impl From<Code> for Key<'_> {
    #[inline]
    fn from(code: Code) -> Self {
        Self::Code(code)
    }
}

impl From<u32> for Key<'_> {
    #[inline]
    fn from(code: u32) -> Self {
        Self::Code(Code(code))
    }
}

impl<'a> From<&'a str> for Key<'a> {
    #[inline]
    fn from(symbol: &'a str) -> Self {
        Self::Symbol(symbol.as_bytes())
    }
}

impl<'a> From<&'a [u8]> for Key<'a> {
    #[inline]
    fn from(symbol: &'a [u8]) -> Self {
        Self::Symbol(symbol)
    }
}

impl<'a> From<&'a String> for Key<'a> {
    #[inline]
    fn from(symbol: &'a String) -> Self {
        Self::Symbol(symbol.as_bytes())
    }
}

impl From<(u32, u32)> for Key<'_> {
    #[inline]
    fn from((set, number): (u32, u32)) -> Self {
        Self::Number(Id::in_set(set, number))
    }
}
