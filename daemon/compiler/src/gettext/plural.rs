//! Compiles a header's `Plural-Forms`.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use msgd_format::catalog::msgid::{Operator, Rule, Step};

use super::draft::{Draft, Source};
use crate::Level;
use crate::context::Context;

/// The longest expression, in bytes.
const MAX_LENGTH: usize = 1024;
/// How deep parentheses, `!` and `?:` may nest.
const MAX_NESTING: usize = 32;
/// The counts that a rule is tried on, as msgfmt tries it.
const COUNTS: RangeInclusive<u64> = 0..=1000;

/// Loosest first. Where one begins another, the longer comes first.
const LEVELS: [&[(&str, Operator)]; 6] = [
    &[("||", Operator::SkipUnlessZero)],
    &[("&&", Operator::SkipIfZero)],
    &[("==", Operator::Equal), ("!=", Operator::Unequal)],
    &[
        ("<=", Operator::AtMost),
        (">=", Operator::AtLeast),
        ("<", Operator::Less),
        (">", Operator::Greater),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Remainder)],
];

/// A file's rule.
pub(super) struct Plural {
    steps: Vec<Step>,
    pub forms: u32,
    /// Whether the header has a rule that can be read.
    pub is_given: bool,
    /// The form for each of [`COUNTS`].
    chosen: OnceCell<Vec<Option<usize>>>,
}

#[derive(PartialEq)]
enum Fault {
    Malformed,
    TooLarge,
}

impl Plural {
    /// What glibc falls back to.
    fn germanic() -> Self {
        let steps = vec![Step::new(Operator::Count, 0), Step::new(Operator::Unequal, 1)];
        Self { steps, forms: 2, is_given: false, chosen: OnceCell::new() }
    }

    /// As glibc, it takes each part from anywhere in the header.
    fn parse(header: &str) -> Result<Self, Fault> {
        let after = |key| Ok(header.split_once(key).ok_or(Fault::Malformed)?.1);
        let forms = Parser { rest: after("nplurals=")?.trim_ascii_start(), nesting: 0 }.number();
        let forms = forms.ok_or(Fault::Malformed)?.try_into().unwrap_or(u32::MAX);
        let rest = after("plural=")?.split([';', '\n']).next().unwrap_or_default();
        if rest.len() > MAX_LENGTH {
            return Err(Fault::TooLarge);
        }
        let mut parser = Parser { rest, nesting: 0 };
        let code = parser.choice()?;
        match parser.rest.trim_matches([' ', '\t']) {
            "" if code.stack > Rule::MAX_STACK => Err(Fault::TooLarge),
            "" => Ok(Self { steps: code.steps, forms, is_given: true, chosen: OnceCell::new() }),
            _ => Err(Fault::Malformed),
        }
    }

    pub fn as_rule(&self) -> Rule<'_> {
        Rule { steps: &self.steps, forms: self.forms }
    }

    fn chosen(&self) -> &[Option<usize>] {
        self.chosen.get_or_init(|| COUNTS.map(|count| self.as_rule().form(count)).collect())
    }

    /// The counts up to 1000 that get `form` of an entry which has so many `forms`.
    pub fn counts_of(&self, form: usize, forms: usize) -> impl Iterator<Item = u64> {
        let is_it = move |chosen: usize| form == if chosen < forms { chosen } else { 0 };
        COUNTS.zip(self.chosen()).filter(move |(_, it)| it.is_some_and(is_it)).map(|it| it.0)
    }
}

/// The rule of the file that has this header and these entries.
pub(super) fn of_file(
    header: Option<&Draft>,
    drafts: &[Draft],
    source: Source<'_>,
    context: &mut Context<'_>,
) -> Plural {
    let parsed = Plural::parse(header.and_then(Draft::text).unwrap_or_default());
    let Some(first) = drafts.iter().find(|it| it.is_translated() && it.forms.len() > 1) else {
        return parsed.unwrap_or_else(|_| Plural::germanic());
    };
    let start = header.unwrap_or(first).at.1;
    let rest = source.text.filter(|_| header.is_some()).map(|text| &text.as_str()[start..]);
    let at = start + rest.and_then(|rest| rest.find("Plural-Forms")).unwrap_or(0);
    let example = "write a header line such as `Plural-Forms: nplurals=2; plural=n != 1;`";
    let is_english = context.out.language.is_base() || context.out.language.is_english();
    let (level, cause) = match parsed {
        Ok(rule) => match rule.chosen().iter().position(Option::is_none) {
            None => return rule,
            Some(count) => {
                (Level::Error, format!("the plural rule divides by zero for a count of {count}"))
            }
        },
        Err(Fault::TooLarge) => (
            Level::Error,
            format!(
                "the plural rule is past a limit: {MAX_LENGTH} bytes, {MAX_NESTING} levels of nesting, \
                 or {} operands that wait for their right side",
                Rule::MAX_STACK
            ),
        ),
        Err(Fault::Malformed)
            if is_english && header.is_none_or(|it| !it.forms[0].contains("lural")) =>
        {
            return Plural::germanic();
        }
        Err(Fault::Malformed) => (
            Level::Warning,
            "the header has no plural rule that can be read, so English's is used".to_owned(),
        ),
    };
    source.report((level, at), cause, example, context);
    Plural::germanic()
}

/// Steps that leave an expression's value.
struct Code {
    steps: Vec<Step>,
    /// How many values they push at the most.
    stack: usize,
    /// Whether the value is always 0 or 1.
    is_truth: bool,
}

impl Code {
    fn of(step: Step) -> Self {
        Self { steps: vec![step], stack: 0, is_truth: false }
    }

    /// Appends `other`, behind a step that may pass over it and `more` steps.
    fn then(&mut self, skip: Operator, other: Self, more: u64) {
        self.steps.push(Step::new(skip, other.steps.len() as u64 + more));
        self.steps.extend(other.steps);
        self.stack = self.stack.max(other.stack);
    }

    fn join(&mut self, operator: Operator, right: Self, number: Option<u64>) {
        if matches!(operator, Operator::SkipIfZero | Operator::SkipUnlessZero) {
            let is_truth = self.is_truth && right.is_truth;
            self.then(operator, right, 0);
            self.steps.extend((!is_truth).then(|| Step::new(Operator::Unequal, 0)));
        } else if let Some(number) = number {
            self.steps.push(Step::new(operator, number));
        } else {
            self.steps.push(Step::new(Operator::Push, 0));
            self.steps.extend(right.steps.into_iter().chain([Step::stacked(operator)]));
            self.stack = self.stack.max(right.stack + 1);
        }
        self.is_truth = LEVELS[..4].iter().copied().flatten().any(|it| it.1 == operator);
    }
}

#[derive(Clone)]
struct Parser<'a> {
    rest: &'a str,
    nesting: usize,
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start_matches([' ', '\t']);
        self.rest.strip_prefix(token).inspect(|rest| self.rest = rest).is_some()
    }

    fn number(&mut self) -> Option<u64> {
        self.eat("");
        let digits;
        (digits, self.rest) =
            self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        let digits = digits.bytes().map(|digit| u64::from(digit - b'0'));
        digits.reduce(|sum, digit| sum.wrapping_mul(10).wrapping_add(digit))
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Result<Code, Fault>) -> Result<Code, Fault> {
        self.nesting += 1;
        let code = if self.nesting > MAX_NESTING { Err(Fault::TooLarge) } else { parse(self) };
        self.nesting -= 1;
        code
    }

    fn choice(&mut self) -> Result<Code, Fault> {
        let mut code = self.binary(0)?;
        if self.eat("?") {
            code.then(Operator::SkipIfZero, self.nested(Self::choice)?, 1);
            self.eat(":").then_some(()).ok_or(Fault::Malformed)?;
            code.then(Operator::Skip, self.nested(Self::choice)?, 0);
            code.is_truth = false;
        }
        Ok(code)
    }

    fn binary(&mut self, level: usize) -> Result<Code, Fault> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut code = self.binary(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|(token, _)| self.eat(token)) {
            let number = self.clone().number();
            let right = self.binary(level + 1)?;
            let number = number.filter(|_| right.steps.len() == 1);
            code.join(operator, right, number);
        }
        Ok(code)
    }

    fn operand(&mut self) -> Result<Code, Fault> {
        if self.eat("n") {
            Ok(Code::of(Step::new(Operator::Count, 0)))
        } else if self.eat("!") {
            let mut code = self.nested(Self::operand)?;
            code.steps.push(Step::new(Operator::Not, 0));
            Ok(Code { is_truth: true, ..code })
        } else if self.eat("(") {
            let code = self.nested(Self::choice)?;
            self.eat(")").then_some(code).ok_or(Fault::Malformed)
        } else {
            Ok(Code::of(Step::new(Operator::Number, self.number().ok_or(Fault::Malformed)?)))
        }
    }
}
