//! 32-bit expressions. `@` binds tightest, then `*` and `/`, then `+` and `-`.

use std::ops::{Range, RangeInclusive};

use super::Parser;
use super::scanner::{Parsed, Word, fault};

const MAX_NESTING: usize = 64;
const LEVELS: [&[u8]; 3] = [b"+-", b"*/", b"@"];

/// Says whether a word after `/` is a qualifier of the statement. `None` where it can have none.
pub(super) type Qualifiers = Option<fn(Word<'_>) -> bool>;

impl Parser<'_, '_> {
    pub(super) fn expression(&mut self, qualifiers: Qualifiers) -> Parsed<(i32, Range<usize>)> {
        self.scanner.peek();
        let start = self.scanner.offset();
        let value = self.binary(0, 0, qualifiers)?;
        let written = self.scanner.text.as_str()[start..self.scanner.offset()].trim_end();
        Ok((value, start..start + written.len()))
    }

    /// An expression whose value must lie in `range`.
    pub(super) fn number(
        &mut self,
        what: &str,
        range: RangeInclusive<i32>,
        qualifiers: Qualifiers,
    ) -> Parsed<u32> {
        let (value, span) = self.expression(qualifiers)?;
        in_range(value, span, what, range)
    }

    fn binary(&mut self, level: usize, depth: usize, qualifiers: Qualifiers) -> Parsed<i32> {
        let Some(operators) = LEVELS.get(level) else { return self.operand(depth) };
        let mut value = self.binary(level + 1, depth, qualifiers)?;
        while let Some(operator) = self.scanner.peek().filter(|mark| operators.contains(mark)) {
            if operator == b'/' && qualifiers.is_some_and(|is_one| self.begins_qualifier(is_one)) {
                break;
            }
            let at = self.scanner.offset();
            self.scanner.eat(operator);
            let right = self.binary(level + 1, depth, qualifiers)?;
            value = match operator {
                b'+' => value.wrapping_add(right),
                b'-' => value.wrapping_sub(right),
                b'*' => value.wrapping_mul(right),
                b'/' if right == 0 => {
                    return Err(fault(
                        at..at + 1,
                        "this divides by zero",
                        "correct the expression",
                    ));
                }
                b'/' => value.wrapping_div(right),
                _ if right < 0 => value.unbounded_shr(right.unsigned_abs()),
                _ => value.unbounded_shl(right.unsigned_abs()),
            };
        }
        Ok(value)
    }

    /// Whether the next `/` does not divide. A name that is no symbol is a misspelt qualifier.
    fn begins_qualifier(&self, is_one: fn(Word<'_>) -> bool) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.eat(b'/');
        let name = ahead.word().filter(|word| !is_decimal(word.text));
        name.is_some_and(|name| is_one(name) || self.symbols.get(&name.upper()).is_none())
    }

    fn operand(&mut self, depth: usize) -> Parsed<i32> {
        let at = self.scanner.offset();
        if depth > MAX_NESTING {
            let cause = format!("this expression is nested deeper than the limit of {MAX_NESTING}");
            return Err(fault(at..at + 1, cause, "name its parts with .LITERAL"));
        }
        if self.scanner.eat(b'+') {
            return self.operand(depth + 1);
        } else if self.scanner.eat(b'-') {
            return self.operand(depth + 1).map(i32::wrapping_neg);
        } else if self.scanner.eat(b'(') {
            let value = self.binary(0, depth + 1, None)?;
            let closed = self.scanner.eat(b')');
            return if closed {
                Ok(value)
            } else {
                Err(self.scanner.unexpected("`)`", "close the parenthesis"))
            };
        } else if self.scanner.eat(b'^') {
            return self.with_radix();
        }
        let word =
            self.scanner.expect_word("a number or a symbol", "write a value such as 12 or ^X1F")?;
        if is_decimal(word.text) {
            return digits(word, 10);
        }
        self.symbols.get(word.upper().as_str()).map(|symbol| symbol.value).ok_or_else(|| {
            // Each comparison costs the square of the length, and there may be a hundred slips.
            let affordable = 2_000_000 / word.text.len().max(14).pow(2);
            let remedy =
                match crate::nearest(word.text, self.symbols.names().take(affordable)).first() {
                    Some(name) => format!("did you mean {name}?"),
                    None => "define it on an earlier line; a hexadecimal number begins with ^X"
                        .to_owned(),
                };
            fault(word.span(), format!("the symbol {} is not defined", word.upper()), remedy)
        })
    }

    fn with_radix(&mut self) -> Parsed<i32> {
        let remedy = "write ^X for hexadecimal, ^O for octal or ^D for decimal";
        let word = self.scanner.expect_word("a radix", remedy)?;
        let radix = match word.text.as_bytes()[0].to_ascii_uppercase() {
            b'X' => 16,
            b'O' => 8,
            b'D' => 10,
            _ => return Err(fault(word.start..word.start + 1, "this is not a radix", remedy)),
        };
        let number = match &word.text[1..] {
            "" => self.scanner.expect_word("digits", "write them after the radix, as in ^X1F")?,
            text => Word { text, start: word.start + 1 },
        };
        digits(number, radix)
    }
}

pub(super) fn in_range(
    value: i32,
    span: Range<usize>,
    what: &str,
    range: RangeInclusive<i32>,
) -> Parsed<u32> {
    if range.contains(&value) {
        return Ok(value as u32);
    }
    let remedy = format!("use a number from {} to {}", range.start(), range.end());
    Err(fault(span, format!("{what} {value} is out of range"), remedy))
}

fn is_decimal(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn digits(word: Word<'_>, radix: u32) -> Parsed<i32> {
    u32::from_str_radix(word.text, radix).map(|value| value as i32).map_err(|_| {
        let cause = format!("`{}` is not a 32-bit number in base {radix}", word.text);
        fault(word.span(), cause, "correct its digits")
    })
}
