//! Random programs in each source form. Their other statements come through byte for byte on their
//! own lines, and the result compiles and prints what the program means.

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::port::Port;

/// What a careless reader would take for syntax.
const TRAPS: [&str; 12] =
    ["'", "\"", "!", "&", ";", ",", "(", ")", " ", "5H", "CALL LIB$STOP(X)", "SS$_NONE"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Fixed,
    Tab,
    Free,
}

#[derive(Clone, Debug)]
enum Token {
    /// A name, a number or a sign. In fixed form it may have blanks within it.
    Word(String),
    /// A string or a Hollerith constant.
    Constant(String),
}

#[derive(Clone, Debug)]
struct Statement {
    label: Option<u32>,
    tokens: Vec<Token>,
    is_call: bool,
    prints: String,
}

/// `pattern` has blanks between its tokens, `"` for `text` as a string, and `H` for it as a Hollerith.
fn statement(pattern: &str, text: &str, is_call: bool, prints: String) -> Statement {
    let token = |word| match word {
        "\"" => Token::Constant(format!("\"{}\"", text.replace('"', "\"\""))),
        "'" => Token::Constant(format!("'{}'", text.replace('\'', "''"))),
        "H" => Token::Constant(format!("{}H{text}", text.len())),
        _ if word.starts_with('\'') => Token::Constant(word.to_owned()),
        _ => Token::Word(word.to_owned()),
    };
    Statement { label: None, tokens: pattern.split(' ').map(token).collect(), is_call, prints }
}

fn statements(number: u32, kind: u8, text: &str) -> Vec<Statement> {
    let (length, line) = (text.len(), format!("{text}\n"));
    let other = |pattern: &str, prints: &str| statement(pattern, text, false, prints.to_owned());
    let call = |pattern: &str, prints: &str| statement(pattern, text, true, prints.to_owned());
    let show = || other("PRINT '(A)' , LINE ( 1 : N )", &line);
    match kind {
        0 => vec![other("PRINT '(A)' , '", &line)],
        1 => vec![other("IF ( N .GE. 0 ) PRINT '(A)' , \"", &line)],
        2 => {
            let format = Statement { label: Some(number), ..other("FORMAT ( H )", "") };
            vec![other(&format!("PRINT {number}"), &line), format]
        }
        3 => vec![
            other("CALLLIB$STOP ( 1 ) = MYSYS$FAO ( 2 )", ""),
            other("CALL LIB$SIGNALS ( H )", "mine\n"),
        ],
        4 => vec![call("CALL LIB$PUT_OUTPUT ( %DESCR ( ' ) )", &line)],
        5 => vec![call(
            "CALL LIB$SIGNAL ( DOCK_SHUT , %VAL ( 1 ) , \" , DOCK_CALM , )",
            &format!("%DOCK-W-SHUT, berth {text} is shut\n-DOCK-W-CALM, the dock is calm\n"),
        )],
        6 => {
            let pattern =
                format!("N = SYS$FAO ( '!AD' , , LINE , %VAL ( {length} ) , H ) + {length} - 1");
            vec![call(&pattern, ""), show()]
        }
        7 => vec![call("IF ( SYS$FAO ( '!AS' , N , LINE , ' ) .NE. 1 ) CALL SYS$EXIT", ""), show()],
        _ => {
            let call = call("CALL SYS$PUTMSG ( V ( 1 ) , , , )", "%SYSTEM-F-ABORT, abort\n");
            vec![Statement { label: Some(number), ..call }]
        }
    }
}

/// Lays statements out, and knows which lines belong to a call.
struct Page {
    form: Form,
    random: Rng,
    lines: Vec<(String, bool)>,
    /// The start of the open line, and its statement field.
    head: String,
    field: String,
    is_call: bool,
}

impl Page {
    fn one_in(&mut self, chances: u8) -> bool {
        self.random.u8(..chances) == 0
    }

    fn end_line(&mut self, is_in_constant: bool, is_continued: bool) {
        let (head, mut field) = (std::mem::take(&mut self.head), std::mem::take(&mut self.field));
        if self.form == Form::Free && is_continued {
            field.push('&');
        }
        if !is_in_constant && field.len() < 40 && self.one_in(4) {
            field += " ! it's LIB$STOP( &";
        }
        if self.form != Form::Free && self.one_in(3) {
            field = format!("{field:66}{}", ["DOCK0010", "5H)'&;\"7"][self.random.usize(..2)]);
        }
        self.lines.push((head + &field, self.is_call));
        if self.one_in(5) {
            let marks: &[&str] =
                if self.form == Form::Free { &["!", "  !"] } else { &["C", "c", "*", "  !"] };
            let mark = self.random.choice(marks).unwrap();
            let comment =
                if self.one_in(3) { String::new() } else { format!("{mark}     CALL LIB$STOP('") };
            self.lines.push((comment, false));
        }
    }

    fn continue_line(&mut self, is_in_constant: bool, is_in_token: bool) {
        self.end_line(is_in_constant, true);
        self.head = match self.form {
            Form::Fixed => format!(
                "     {}",
                self.random.choice(['1', '&', '$', '!', '*', 'C', '\'']).unwrap()
            ),
            Form::Tab => format!("\t{}", self.random.u8(1..=9)),
            Form::Free if is_in_token || self.random.bool() => {
                " ".repeat(self.random.usize(..9)) + "&"
            }
            Form::Free => " ".repeat(self.random.usize(..2)),
        };
    }

    fn add(&mut self, Statement { label, tokens, is_call, .. }: &Statement) {
        let (label, is_fixed) =
            (label.map_or(String::new(), |it| it.to_string()), self.form != Form::Free);
        self.is_call = *is_call;
        self.head = match self.form {
            Form::Fixed => format!("{label:5}{}", if self.one_in(5) { '0' } else { ' ' }),
            Form::Tab => format!("{label}\t"),
            Form::Free => format!("{label} "),
        };
        for (number, token) in tokens.iter().enumerate() {
            let (Token::Word(text) | Token::Constant(text)) = token;
            let is_word = matches!(token, Token::Word(_));
            if number > 0 && (!is_fixed || self.field.len() < 66 && self.random.bool()) {
                self.field.push(' ');
            }
            for (at, character) in text.chars().enumerate() {
                // Fixed form would add blanks to a constant that stops short of the margin.
                let may_break = !self.field.trim().is_empty() && (is_word || at == 0 || !is_fixed);
                if self.field.len() >= 66 || may_break && self.one_in(25) {
                    self.continue_line(!is_word && at > 0, at > 0);
                }
                let is_small = is_word && self.one_in(3);
                self.field.push(if is_small { character.to_ascii_lowercase() } else { character });
                if is_word && is_fixed && self.field.len() < 66 && self.one_in(12) {
                    self.field.push(' ');
                }
            }
        }
        self.end_line(false, false);
    }
}

/// Each line of the output that is no marker, with the number that the compiler gives it.
fn numbered(output: &str) -> Vec<(usize, &str)> {
    let (mut next, mut lines) = (0, Vec::new());
    for line in output.lines() {
        match line.strip_prefix("# ") {
            Some(marker) => next = marker.split(' ').next().unwrap().parse().unwrap(),
            None => {
                lines.push((next, line));
                next += 1;
            }
        }
    }
    lines
}

fn check(form: Form, body: &[(u8, String)], seed: u64) {
    let plain = |pattern: &str| statement(pattern, "", false, String::new());
    let opening = [
        "EXTERNAL DOCK_SHUT , DOCK_CALM",
        "INTEGER SYS$FAO , V ( 2 ) , CALLLIB$STOP ( 1 ) , MYSYS$FAO ( 2 )",
        "INTEGER * 2 N , HALF",
        "CHARACTER * 200 LINE",
        "DATA V , N , MYSYS$FAO / 1 , 44 , 3 * 0 /",
    ];
    let closing = ["END", "SUBROUTINE LIB$SIGNALS ( I )", "PRINT '(A)' , 'mine'", "END"];
    let body = (1..).zip(body).flat_map(|(number, (kind, text))| statements(number, *kind, text));
    let all: Vec<_> =
        opening.map(plain).into_iter().chain(body).chain(closing.map(plain)).collect();

    let (head, field) = Default::default();
    let mut page =
        Page { form, random: Rng::with_seed(seed), lines: Vec::new(), head, field, is_call: false };
    all.iter().for_each(|statement| page.add(statement));
    let source: String = page.lines.iter().map(|(line, _)| format!("{line}\n")).collect();
    let (port, name) = (Port::new(), if form == Form::Free { "main.f90" } else { "main.for" });
    let said = port.rewrite(name, &source, &[]);
    assert_eq!((said.code, &*said.err), (Some(0), ""), "\n{source}");

    let output = port.rewritten(name);
    let is_other = |number: usize| !page.lines[number - 1].1;
    let (mut before, mut after): (Vec<_>, _) =
        ((1..).zip(source.lines()).collect(), numbered(&output));
    [&mut before, &mut after].into_iter().for_each(|lines| lines.retain(|line| is_other(line.0)));
    assert_eq!(before, after);

    let level = ["-O0", "-O2"][seed as usize % 2];
    let built = port.compile(&format!("out/{name}"), &["-std=legacy", level]);
    assert_eq!(built.code, Some(0), "{}\n{output}", built.err);
    let expected: String = all.iter().map(|statement| &*statement.prints).collect();
    assert_eq!(port.run().success(), expected, "\n{output}");
}

fn bodies() -> impl Strategy<Value = Vec<(u8, String)>> {
    let text = prop::collection::vec(prop::sample::select(&TRAPS[..]), 0..9);
    prop::collection::vec((0..9_u8, text.prop_map(|traps| format!("<{}>", traps.concat()))), 1..25)
}

/// The same few programs each time, unless `PROPTEST_CASES` asks for new ones.
fn config() -> ProptestConfig {
    let usual =
        ProptestConfig { failure_persistence: None, max_shrink_iters: 100, ..Default::default() };
    match std::env::var_os("PROPTEST_CASES") {
        Some(_) => usual,
        None => ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), ..usual },
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn fixed_form(body in bodies(), seed: u64) {
        check(Form::Fixed, &body, seed);
    }

    #[test]
    fn tab_form(body in bodies(), seed: u64) {
        check(Form::Tab, &body, seed);
    }

    #[test]
    fn free_form(body in bodies(), seed: u64) {
        check(Form::Free, &body, seed);
    }
}
