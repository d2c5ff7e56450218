use msgd_compiler::Compiled;
use proptest::prelude::*;

use crate::{compile, entries, said, section};

fn with_rule(rule: &str, forms: usize) -> Compiled {
    let forms: String = (0..forms).map(|at| format!("msgstr[{at}] \"{at}\"\n")).collect();
    compile(format!(
        "msgid \"\"\nmsgstr \"\"\n\"Plural-Forms: {rule}\\n\"\nmsgid \"a\" msgid_plural \"b\"\n{forms}"
    ))
}

#[test]
fn a_rule_is_read_as_glibc_reads_it() {
    for (rule, chosen) in [
        ("nplurals=3; plural=n==1 ? 0 : n==2 ? 1 : 2;", "20122"),
        ("plural=n>1;; nplurals= 2,", "00111"),
        ("nplurals=3; plural=\tn", "01200"),
        ("nplurals=3; plural=1+n*2%3-!n", "00210"),
        ("nplurals=3; plural=(n&&2)+(n>2||0)", "01122"),
        ("nplurals=3; plural=n ? 4/n : 1", "10211"),
        ("nplurals=0; plural=n", "00000"),
        // These cannot be read, and English's is used.
        ("nplurals=INTEGER; plural=EXPRESSION;", "10111"),
        ("nplural=1; plural=0;", "10111"),
        ("nplurals=2; plural = n>1;", "10111"),
        ("nplurals=2; plural=n==0 or n>1;", "10111"),
        ("nplurals=2; plural=-n;", "10111"),
    ] {
        let compiled = with_rule(rule, 2);
        let forms: String = (0..5)
            .map(|count| section(&compiled).rule().form(count).unwrap().to_string())
            .collect();
        assert_eq!(forms, chosen, "{rule}");
        assert_eq!(
            said(&compiled).contains("shop.po:3: the header has no plural rule"),
            chosen == "10111",
            "{rule}"
        );
    }
}

#[test]
fn a_rule_that_divides_by_zero_or_passes_a_limit_is_an_error() {
    for (expression, cause) in [
        ("n/0".to_owned(), "divides by zero for a count of 0"),
        ("7%(n-1000)".to_owned(), "divides by zero for a count of 1000"),
        ("n+".repeat(512) + "n", "past a limit"),
        ("(".repeat(33) + "n" + &")".repeat(33), "past a limit"),
        ("!".repeat(1000) + "n", "past a limit"),
        ("n+(".repeat(9) + "n" + &")".repeat(9), "past a limit"),
    ] {
        let compiled = with_rule(&format!("nplurals=2; plural={expression}"), 2);
        assert!(
            compiled.has_errors() && said(&compiled).contains(cause),
            "{expression}: {}",
            said(&compiled)
        );
    }
    // No trial finds this one, so the count gets no form.
    let compiled = with_rule("nplurals=2; plural=1/(n-5000)", 2);
    assert_eq!([5000, 5001].map(|count| section(&compiled).rule().form(count)), [None, Some(1)]);
}

#[test]
fn forms_that_no_rule_chooses_among_are_left_out() {
    let compiled = with_rule("3", 3);
    assert!(entries(&compiled).is_empty() && said(&compiled).contains("more forms than English"));
}

/// An expression with every parenthesis written, and its value for a count, unless it divides by zero.
#[derive(Clone, Debug)]
enum Tree {
    Count,
    Number(u64),
    Not(Box<Tree>),
    Binary(&'static str, Box<[Tree; 2]>),
    Choice(Box<[Tree; 3]>),
}

impl Tree {
    fn text(&self) -> String {
        match self {
            Self::Count => "n".to_owned(),
            Self::Number(number) => number.to_string(),
            Self::Not(it) => format!("!{}", it.text()),
            Self::Binary(operator, it) => format!("({} {operator} {})", it[0].text(), it[1].text()),
            Self::Choice(it) => format!("({} ? {} : {})", it[0].text(), it[1].text(), it[2].text()),
        }
    }

    fn value(&self, n: u64) -> Option<u64> {
        let (operator, a, b) = match self {
            Self::Count => return Some(n),
            Self::Number(number) => return Some(*number),
            Self::Not(it) => return Some((it.value(n)? == 0).into()),
            Self::Choice(it) => return it[if it[0].value(n)? != 0 { 1 } else { 2 }].value(n),
            Self::Binary(operator, it) => (*operator, it[0].value(n)?, || it[1].value(n)),
        };
        Some(match operator {
            "||" => (a != 0 || b()? != 0).into(),
            "&&" => (a != 0 && b()? != 0).into(),
            "+" => a.wrapping_add(b()?),
            "-" => a.wrapping_sub(b()?),
            "*" => a.wrapping_mul(b()?),
            "/" => a.checked_div(b()?)?,
            "%" => a.checked_rem(b()?)?,
            "!=" => (a != b()?).into(),
            _ => operator.contains(['<', '=', '>'][(a.cmp(&b()?) as i8 + 1) as usize]).into(),
        })
    }
}

fn trees() -> impl Strategy<Value = Tree> {
    let operators = ["||", "&&", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%"];
    let numbers =
        prop::sample::select(&[0, 1, 2, 3, 10, 99, 100, 101, 1000][..]).prop_map(Tree::Number);
    prop_oneof![Just(Tree::Count), numbers].prop_recursive(5, 30, 3, move |inner| {
        let operator = prop::sample::select(operators.to_vec());
        prop_oneof![
            1 => inner.clone().prop_map(|it| Tree::Not(it.into())),
            6 => (operator, [inner.clone(), inner.clone()]).prop_map(|(op, it)| Tree::Binary(op, it.into())),
            2 => [inner.clone(), inner.clone(), inner].prop_map(|it| Tree::Choice(it.into())),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn the_steps_give_what_the_expression_does(tree in trees()) {
        let compiled = with_rule(&format!("nplurals=200; plural={}", tree.text()), 2);
        assert_eq!(compiled.has_errors(), (0..=1000).any(|n| tree.value(n).is_none()));
        for rule in compiled.units.iter().map(|_| section(&compiled).rule()) {
            for n in [0, 1, 2, 10, 99, 100, 101, 199, 200, 201, 1000, 1001, 1_000_003, u64::MAX] {
                let form = tree.value(n).map(|it| if it < 200 { it as usize } else { 0 });
                assert_eq!(rule.form(n), form, "for {n}");
                assert!(n < 100 || !rule.goes_by_last_digits() || rule.form(100 + n % 100) == form, "for {n}");
            }
        }
    }
}
