//! Reads the directives of each format. It shares no code with msgd, whose results it checks.

use super::Format;
use super::text::{Padding, Style, Text};

/// `native/race.cpp` passes `snprintf` this many.
const MOST_ARGUMENTS: usize = 8;
/// With any arguments, this fits the buffers of the timing programs.
const LONGEST_TEXT: usize = 2000;

/// The text, or why the message is left out.
pub fn parse(format: &Format, raw: &str) -> Result<Text, &'static str> {
    let mut reader = Reader { rest: raw, text: Text::default(), position: 0 };
    while let Some(next) = reader.next() {
        match (format, next) {
            (Format::OpenVms, '!') => {
                reader.fao().ok_or("with a directive that printf cannot imitate")?;
            }
            (Format::XOpen, '%') => {
                reader.printf().ok_or("with a % that is not a plain string or integer")?;
            }
            (Format::Mpe, '~') => {
                let escaped = reader.next().unwrap_or('~');
                reader.text.push_literal(escaped);
            }
            (Format::Mpe, '!') => {
                reader.numbered();
                reader.argument(Style::plain('s'));
            }
            (Format::Acmsxp { .. }, '%') if reader.numbered() => reader.argument(Style::plain('s')),
            (Format::Acmsxp { .. }, '%') => {
                reader.take("%");
                reader.text.push_literal('%');
            }
            _ => reader.text.push_literal(next),
        }
    }
    let text = reader.text;
    if raw.is_empty() {
        Err("with no text")
    } else if raw.contains(['\0', '\x04']) {
        Err("with a control character that gettext cannot hold")
    } else if text.uses().count() > MOST_ARGUMENTS {
        Err("with more than eight arguments")
    } else if raw.len() + text.uses().map(|(_, style)| style.width).sum::<usize>() > LONGEST_TEXT {
        Err("of more than 2,000 bytes")
    } else {
        Ok(text)
    }
}

struct Reader<'a> {
    rest: &'a str,
    text: Text,
    /// That of the next argument.
    position: usize,
}

impl Reader<'_> {
    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    /// The next character, if it is one of these.
    fn take(&mut self, any_of: &str) -> Option<char> {
        if self.rest.starts_with(|it| any_of.contains(it)) { self.next() } else { None }
    }

    fn number(&mut self) -> Option<usize> {
        let after = self.rest.trim_start_matches(|it: char| it.is_ascii_digit());
        let number = self.rest[..self.rest.len() - after.len()].parse::<u16>().ok()?;
        self.rest = after;
        Some(number.into())
    }

    /// Takes a digit as the position of the next argument.
    fn numbered(&mut self) -> bool {
        let digit = self.take("123456789");
        digit.map(|digit| self.position = digit as usize - '1' as usize).is_some()
    }

    fn argument(&mut self, style: Style) {
        self.text.push_argument(self.position, style);
        self.position += 1;
    }

    fn fao(&mut self) -> Option<()> {
        let width = self.number();
        self.take("@");
        match (self.next()?, width) {
            (_, Some(0)) => return None,
            ('/', None) => self.text.push_literal('\n'),
            ('_', None) => self.text.push_literal('\t'),
            ('^', None) => self.text.push_literal('\x0C'),
            ('!', None) => self.text.push_literal('!'),
            ('-', None) => self.position = self.position.checked_sub(1)?,
            ('A', _) => {
                self.take("SCZD")?;
                let (width, precision) = (width.unwrap_or(0), width);
                self.argument(Style {
                    padding: Padding::After,
                    width,
                    precision,
                    ..Style::plain('s')
                });
            }
            (kind, _) => {
                let style = fao_number(kind, self.next()?, width)?;
                self.argument(style);
            }
        }
        Some(())
    }

    fn printf(&mut self) -> Option<()> {
        if self.take("%").is_some() {
            self.text.push_literal('%');
            return Some(());
        }
        let start = self.rest;
        match (self.number(), self.take("$")) {
            (Some(position), Some(_)) => self.position = position.checked_sub(1)?,
            _ => self.rest = start,
        }
        let padding = match self.take("-0") {
            Some('-') => Padding::After,
            Some(_) => Padding::Zeros,
            None => Padding::Before,
        };
        let width = self.number().unwrap_or(0);
        let precision = self.take(".").map(|_| self.number().unwrap_or(0));
        while self.take("lzj").is_some() {}
        let conversion = match self.take("sdiuoxX")? {
            's' if padding == Padding::Zeros => return None,
            's' => 's',
            _ if precision.is_some() => return None,
            'i' => 'd',
            other => other,
        };
        self.argument(Style { padding, width, precision, ..Style::plain(conversion) });
        Some(())
    }
}

fn fao_number(kind: char, size: char, width: Option<usize>) -> Option<Style> {
    let bits: usize = match size {
        'B' => 8,
        'W' => 16,
        'L' | 'A' | 'I' => 32,
        'Q' | 'H' | 'J' => 64,
        _ => return None,
    };
    let (conversion, padding, base, digits) = match kind {
        'U' => ('u', Padding::Before, 10_u32, 0),
        'S' => ('d', Padding::Before, 10, 0),
        'Z' => ('u', Padding::Zeros, 10, 0),
        'X' => ('X', Padding::Zeros, 16, bits / 4),
        'O' => ('o', Padding::Zeros, 8, bits.div_ceil(3)),
        _ => return None,
    };
    // Beyond its own digits, such a number is padded with blanks before its zeros.
    if base != 10 && width.is_some_and(|width| width > digits) {
        return None;
    }
    let fits = width.map_or(u32::MAX, |width| base.saturating_pow(width as u32));
    let limit = fits.min(1 << (bits.min(32) - 1));
    Some(Style { conversion, padding, width: width.unwrap_or(digits), precision: None, limit })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text for printf, and the position of each argument that it is given.
    fn printf(format: Format, raw: &str) -> (String, Vec<usize>) {
        let text = parse(&format, raw).unwrap();
        (text.printf(), text.uses().map(|(position, _)| position).collect())
    }

    #[test]
    fn openvms_sizes_give_hex_and_octal_their_widths() {
        let expected = ("%02X %016X %011o\t%u!".to_owned(), vec![0, 1, 2, 3]);
        assert_eq!(printf(Format::OpenVms, "!XB !16@XQ !OL!_!@UQ!!"), expected);
    }

    #[test]
    fn xopen_positions_become_the_order_of_the_arguments() {
        let expected = ("%-9.3s is %05x%% of %d".to_owned(), vec![1, 0, 2]);
        assert_eq!(printf(Format::XOpen, "%2$-9.3s is %1$05lx%% of %3$i"), expected);
    }

    #[test]
    fn mpe_parameters_are_strings_and_a_tilde_escapes() {
        assert_eq!(printf(Format::Mpe, "! OWES !~6~%~!"), ("%s OWES %s6%%!".into(), vec![0, 1]));
        assert_eq!(printf(Format::Mpe, "!2 !1"), ("%s %s".into(), vec![1, 0]));
    }

    #[test]
    fn an_acmsxp_percent_sign_with_no_digit_is_text() {
        let format = Format::Acmsxp { uuid: String::new() };
        assert_eq!(
            printf(format, "%2%% of %1, 5% off"),
            ("%s%% of %s, 5%% off".into(), vec![1, 0])
        );
    }

    #[test]
    fn what_a_peer_cannot_do_is_left_out() {
        for raw in ["", "!UL file!%S", "!%D", "!10XL", "!-", "end!", &"!UL".repeat(9), "!3000AS"] {
            assert!(parse(&Format::OpenVms, raw).is_err(), "{raw}");
        }
        for raw in ["%f", "%*d", "50% done", "%.3d", "%0$s", "\x04"] {
            assert!(parse(&Format::XOpen, raw).is_err(), "{raw}");
        }
    }
}
