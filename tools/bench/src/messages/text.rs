//! A text apart from any format's syntax, and its spelling for each peer.

/// How an argument is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// As in printf: `s`, `d`, `u`, `o`, `x` or `X`.
    pub conversion: char,
    pub padding: Padding,
    pub width: usize,
    /// The most characters of a string that are shown.
    pub precision: Option<usize>,
    /// A number must be less, or msgd would cut it where printf does not.
    pub limit: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Padding {
    Before,
    After,
    Zeros,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Literal(String),
    /// The argument at this position, from 0.
    Argument(usize, Style),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text(Vec<Piece>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    String(&'static str),
    Number(u32),
}

const STRINGS: [&str; 4] = ["payroll", "/srv/ledger/2031/accounts.dat", "EAST", "batch-queue-07"];

impl Style {
    pub const fn plain(conversion: char) -> Self {
        Self { conversion, padding: Padding::Before, width: 0, precision: None, limit: 1 << 31 }
    }

    /// Whether it shows a value as `Display` does.
    pub fn is_plain(self) -> bool {
        "sdu".contains(self.conversion) && self.width == 0 && self.precision.is_none()
    }

    pub fn show(self, value: Value) -> String {
        let shown = match (value, self.conversion) {
            (Value::String(it), _) => it.chars().take(self.precision.unwrap_or(it.len())).collect(),
            (Value::Number(it), 'o') => format!("{it:o}"),
            (Value::Number(it), 'x') => format!("{it:x}"),
            (Value::Number(it), 'X') => format!("{it:X}"),
            (Value::Number(it), _) => it.to_string(),
        };
        match (self.padding, self.width) {
            (Padding::Before, width) => format!("{shown:>width$}"),
            (Padding::After, width) => format!("{shown:<width$}"),
            (Padding::Zeros, width) => format!("{shown:0>width$}"),
        }
    }

    /// The width, after the flag for `Before`, `After` or `Zeros`; and the precision.
    fn size(self, flags: [&str; 3]) -> String {
        let width = match self.width {
            0 => String::new(),
            width => format!("{}{width}", flags[self.padding as usize]),
        };
        width + &self.precision.map(|most| format!(".{most}")).unwrap_or_default()
    }
}

impl Text {
    pub fn push_literal(&mut self, literal: impl ToString) {
        match self.0.last_mut() {
            Some(Piece::Literal(last)) => *last += &literal.to_string(),
            _ => self.0.push(Piece::Literal(literal.to_string())),
        }
    }

    pub fn push_argument(&mut self, position: usize, style: Style) {
        self.0.push(Piece::Argument(position, style));
    }

    pub fn after(&self, prefix: &str) -> Self {
        Self([&[Piece::Literal(prefix.to_owned())], &self.0[..]].concat())
    }

    /// As it stands with no prefix: with a capital, unless an argument comes first.
    pub fn alone(&self) -> Self {
        let mut text = self.clone();
        if let Some(Piece::Literal(literal)) = text.0.first_mut()
            && let Some(first) = literal.chars().next()
        {
            literal.replace_range(..first.len_utf8(), &first.to_uppercase().to_string());
        }
        text
    }

    /// The position and style of each directive that shows an argument. Peers are given their
    /// arguments in this order, so their formats need no positions.
    pub fn uses(&self) -> impl Iterator<Item = (usize, Style)> {
        self.0.iter().filter_map(|piece| match *piece {
            Piece::Argument(position, style) => Some((position, style)),
            Piece::Literal(_) => None,
        })
    }

    /// Arguments that suit it: strings of 4 to 29 bytes, and numbers of 1 to 10 digits.
    pub fn arguments(&self, message: usize) -> Vec<Value> {
        // Messages share 16 sets of values, so that at a million the arguments are not what misses the cache.
        let mut random = fastrand::Rng::with_seed(message as u64 % 16);
        let count = self.uses().map(|(position, _)| position + 1).max().unwrap_or(0);
        let value = |position| {
            let styles = self.uses().filter(|it| it.0 == position && it.1.conversion != 's');
            match styles.map(|(_, style)| style.limit).min() {
                // None is 1, so a plural always has its `s`.
                Some(limit) => {
                    Value::Number(((random.u32(..) >> random.u32(1..30)) % limit).max(2))
                }
                None => Value::String(STRINGS[random.usize(..STRINGS.len())]),
            }
        };
        (0..count).map(value).collect()
    }

    fn spell(
        &self,
        literal: impl Fn(&str) -> String,
        mut argument: impl FnMut(usize, Style) -> String,
    ) -> String {
        let spell = |piece: &Piece| match piece {
            Piece::Literal(it) => literal(it),
            Piece::Argument(position, style) => argument(*position, *style),
        };
        self.0.iter().map(spell).collect()
    }

    /// The oracle: the finished text, made with no code of msgd's or of a peer's.
    pub fn filled(&self, arguments: &[Value]) -> String {
        self.spell(str::to_owned, |position, style| style.show(arguments[position]))
    }

    /// For `snprintf`, and for Python's `%`.
    pub fn printf(&self) -> String {
        self.spell(
            |literal| literal.replace('%', "%%"),
            |_, style| format!("%{}{}", style.size(["", "-", "0"]), style.conversion),
        )
    }

    /// For {fmt}.
    pub fn braces(&self) -> String {
        let argument = |_, style: Style| match (style.size([">", "<", "0"]), style.conversion) {
            _ if style.is_plain() => "{}".to_owned(),
            (size, 's' | 'd' | 'u') => format!("{{:{size}}}"),
            (size, base) => format!("{{:{size}{base}}}"),
        };
        self.spell(|literal| literal.replace('{', "{{").replace('}', "}}"), argument)
    }

    /// For Fluent, with the variables `a0`, `a1` and so on. It has no widths and no hex.
    pub fn fluent(&self) -> String {
        let quoted = |it: char| format!("{{\"\\u{:04X}\"}}", u32::from(it));
        let escaped = |it| if "{}\n\r".contains(it) { quoted(it) } else { it.to_string() };
        let mut names = 0..;
        let mut pattern = self.spell(
            |literal| literal.chars().map(escaped).collect(),
            |_, _| format!("{{$a{}}}", names.next().unwrap_or_default()),
        );
        // Fluent drops the blanks at either end.
        if pattern.starts_with(' ') {
            pattern.replace_range(..1, &quoted(' '));
        }
        if pattern.ends_with(' ') {
            pattern.replace_range(pattern.len() - 1.., &quoted(' '));
        }
        pattern
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Format, parse::parse};
    use super::*;

    fn fao(raw: &str) -> Text {
        parse(&Format::OpenVms, raw).unwrap()
    }

    #[test]
    fn each_peer_gets_the_directives_in_its_own_syntax() {
        let text = fao("!AS: !UL at !XL, !6AS|!3SL|!4ZL");
        assert_eq!(text.printf(), "%s: %u at %08X, %-6.6s|%3d|%04u");
        assert_eq!(text.braces(), "{}: {} at {:08X}, {:<6.6}|{:>3}|{:04}");
        assert_eq!(text.fluent(), "{$a0}: {$a1} at {$a2}, {$a3}|{$a4}|{$a5}");
    }

    #[test]
    fn what_is_special_to_a_peer_is_escaped() {
        let text = fao(" 5% {!/} ");
        assert_eq!(text.printf(), " 5%% {\n} ");
        assert_eq!(text.braces(), " 5% {{\n}} ");
        assert_eq!(text.fluent(), r#"{"\u0020"}5% {"\u007B"}{"\u000A"}{"\u007D"}{"\u0020"}"#);
    }

    #[test]
    fn the_oracle_pads_cuts_and_repeats() {
        let arguments = [Value::String("payroll"), Value::Number(255)];
        assert_eq!(fao("!4AS|!5UL|!-!XW").filled(&arguments), "payr|  255|00FF");
    }

    #[test]
    fn a_text_alone_has_a_capital_unless_an_argument_comes_first() {
        assert_eq!(fao("échec de !AS").alone().printf(), "Échec de %s");
        assert_eq!(fao("!AS failed").alone().printf(), "%s failed");
    }

    #[test]
    fn numbers_fit_their_fields() {
        for message in 0..16 {
            let arguments = fao("!2UL !XB !AS").arguments(message);
            assert!(matches!(
                arguments[..],
                [Value::Number(2..100), Value::Number(2..256), Value::String(_)]
            ));
        }
    }
}
