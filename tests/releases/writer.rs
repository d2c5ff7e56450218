//! Today's library writes what a release's did, for random texts, arguments, fields and buffers.
//!
//! These results have been corrected since the first release:
//!
//! - A text that stands alone got a capital even if it began with an argument. The second test allows
//!   for that.
//! - A width or a count from an argument lost all but its low 32 bits, and a text that reached 4 MiB
//!   was cut early. So a text that may take one gets small numbers here.
//! - `!%S` after an argument that is one stray byte could differ. No argument here begins with one.

use std::ffi::CStr;
use std::ptr;

use msgd_client::format::catalog::{CatalogWriter, Definition, Details, Format, Identity};
use msgd_client::format::template::{TemplateBuilder, fao, printf};
use msgd_client::format::{Code, Id, Language, Severity};
use msgd_tests::Site;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, TestRunner};

use crate::installation::{releases, today};
use crate::library::{Argument, Library, Request};

const FIRST_CODE: u32 = 0x0801_8008;
const TEXT_ONLY: u32 = 1;
const CASES: u32 = 5000;

/// The lengths reach past the blocks that a line is copied in, and past the room that it has.
const LITERAL: &str = "[a-zA-Z ,.éßŉ日]{1,8}|[a-z ]{40,70}|[a-zé ]{120,400}";
const FAO: &str = concat!(
    "!(AS|AZ|AD|AC|UL|SL|XL|XQ|@UQ)|",
    r"!(#|[0-9]{1,2})?(A[SZDFC]|@?[OXZUS][BWLQ]|%[DTUI])|![0-3#]\((#|[0-9])?(AS|UL|XB)\)|",
    r"![/_^!+-]|!%S|![0-9]{1,2}\*[é.]|![0-9]{1,2}<|!>|![0-2]%C|!%[EF]|![a-z?]",
);
const PRINTF: &str = concat!(
    "%[sdu]|%%|",
    r"%([1-4]\$)?[-+ #0]{0,2}(\*|[1-9][0-9]?)?(\.(\*|[0-9]))?((hh|h|l|ll|z)?[diuoxX]|[scpfegEG])",
);

#[derive(Clone, Debug)]
enum Value {
    Text(Vec<u8>),
    /// A kind and its bits.
    Other(u32, u64),
}

#[derive(Clone, Debug)]
struct Message {
    is_printf: bool,
    text: String,
    names: (String, String),
    values: Vec<Value>,
    severity: u32,
    flags: u32,
    facility: Option<&'static CStr>,
    is_known: bool,
}

fn value() -> impl Strategy<Value = Value> {
    let bits = (any::<u64>(), 0..64_u32).prop_map(|(bits, shift)| bits >> shift);
    // These may be taken for a width or a count.
    let small = (2..=3_u32, 0..40_u64).prop_map(|(kind, bits)| Value::Other(kind, bits));
    prop_oneof![
        6 => "[a-zA-Z/é日\t]{0,34}|[a-z]{60,400}".prop_map(|text| Value::Text(text.into())),
        1 => select(vec![&b"caf\xE9"[..], b"A\xFF", b"x\xE6\x97"]).prop_map(|it| Value::Text(it.into())),
        4 => small,
        // Signed, unsigned, real, a character, and a kind that does not exist.
        4 => (select(&[2_u32, 3, 4, 5, 9][..]), bits).prop_map(|(kind, bits)| Value::Other(kind, bits)),
        1 => (1..1000_u64).prop_map(|it| Value::Other(2, it.wrapping_neg())),
    ]
}

fn message(start: &'static str) -> impl Strategy<Value = Message> {
    let text = any::<bool>().prop_flat_map(move |is_printf| {
        let part = prop_oneof![LITERAL, if is_printf { PRINTF } else { FAO }];
        (start, vec(part, 0..9))
            .prop_map(move |(start, parts)| (is_printf, start + &parts.concat()))
    });
    // MSGD_FIELD_ bits, MSGD_RAW and MSGD_CONTINUED.
    let flags = (prop_oneof![Just(15), 1..16_u32], select(&[0, 0, 0, 0x100, 0x200][..]));
    let facility = select(&[None, None, None, Some(c"OTHER"), Some(c"")][..]);
    let names = ("[A-Z]{1,20}", "[A-Z]{1,31}");
    (text, names, vec(value(), 0..9), 0..8_u32, flags, facility, prop::bool::weighted(0.95))
        .prop_map(|((is_printf, text), names, mut values, severity, flags, facility, is_known)| {
            let flags = flags.0 | flags.1;
            for value in values.iter_mut().filter(|_| text.contains(['#', '*'])) {
                if let Value::Other(kind @ (2 | 3), bits) = value {
                    *bits = if *kind == 2 { (*bits as i64 % 300) as u64 } else { *bits % 300 };
                }
            }
            Message { is_printf, text, names, values, severity, flags, facility, is_known }
        })
}

/// Compiles the messages, and gives the key of each.
fn compile(messages: &[Message]) -> (Vec<u8>, Vec<[u32; 3]>) {
    let (name, format) = ("random".parse().unwrap(), Format::OpenVms);
    let identity = Identity { name, language: Language::BASE, format, uuid: Default::default() };
    let (mut catalog, mut builder) = (CatalogWriter::new(identity), TemplateBuilder::default());
    let mut keys = Vec::new();
    for (at, Message { is_printf, text, names, severity, is_known, .. }) in (0..).zip(messages) {
        let code = Code(FIRST_CODE + (at << 3) + severity);
        let definition = if *is_printf {
            printf::parse(text, &mut builder).unwrap();
            keys.push([0, 1, at + 1]);
            Definition::new(Id::in_set(1, at + 1), builder.template(text))
        } else {
            fao::parse(text, &mut builder, drop);
            keys.push([code.0, 0, 0]);
            let details = Details { severity: Some(Severity::Error), ..Details::default() };
            let plain = Definition::new(code.id(), builder.template(text));
            Definition { facility: &names.0, ident: &names.1, details, ..plain }
        };
        if *is_known {
            catalog.add(definition).unwrap();
        }
    }
    (catalog.finish().as_bytes().to_vec(), keys)
}

/// Runs `check` on what the release and today's library write for each case.
fn compare(
    cases: impl Strategy<Value = (Vec<Message>, usize)>,
    check: impl Fn((i32, Vec<u8>), (i32, Vec<u8>)) -> Result<(), TestCaseError>,
) {
    let site = Site::new();
    for release in releases() {
        let libraries = [&release, &today()].map(|it| Library::load(it, c"random"));
        let config = Config { cases: CASES, failure_persistence: None, ..Config::default() };
        let result = TestRunner::new(config).run(&cases, |(messages, size)| {
            let (bytes, keys) = compile(&messages);
            let argument = |value: &Value| match *value {
                Value::Text(ref text) => {
                    Argument { kind: 1, length: text.len(), value: text.as_ptr() as u64 }
                }
                Value::Other(kind, value) => Argument { kind, length: 0, value },
            };
            let arguments: Vec<Vec<_>> =
                messages.iter().map(|it| it.values.iter().map(argument).collect()).collect();
            let requests =
                messages.iter().zip(keys).zip(&arguments).map(|((it, key), args)| Request {
                    key,
                    symbol: ptr::null(),
                    args: args.as_ptr(),
                    count: args.len(),
                    facility: it.facility.map_or(ptr::null(), CStr::as_ptr),
                    flags: it.flags,
                });
            let (requests, file) = (requests.collect::<Vec<_>>(), site.save("random.msgc", bytes));
            libraries.iter().for_each(|library| library.set_supplement(&file));
            // SAFETY: each text and array outlives the call.
            let write = |library: &Library| unsafe { library.format(&requests, size) };
            // As a time, 0 is the present, which must not move between the calls.
            let (then, now) = std::iter::repeat_with(|| [0, 1, 0].map(|at| write(&libraries[at])))
                .find_map(|[then, now, again]| (then == again).then_some((then, now)))
                .unwrap();
            check(then, now)
        });
        result.unwrap_or_else(|failure| panic!("{failure}"));
    }
}

fn shown(bytes: &[u8]) -> String {
    let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    bytes[..end].escape_ascii().to_string()
}

#[test]
fn chains_of_lines_are_written_and_cut_as_they_were() {
    let stands_alone = |it: &Message| it.flags & 15 == TEXT_ONLY && !it.is_printf;
    let message =
        prop_oneof![message("[a-zéßŉ1]"), message("").prop_filter("", move |it| !stands_alone(it))];
    let size = prop_oneof![Just(8000), 0..400_usize];
    compare((vec(message, 1..4), size), |then, now| {
        prop_assert_eq!((now.0, shown(&now.1)), (then.0, shown(&then.1)));
        Ok(())
    });
}

#[test]
fn a_text_that_stands_alone_differs_at_most_in_its_capital() {
    let alone = message("").prop_map(|it| vec![Message { flags: TEXT_ONLY, ..it }]);
    compare((alone, Just(8000)), |(_, then), (_, now)| {
        let first = now.utf8_chunks().next().and_then(|it| it.valid().chars().next()).unwrap();
        let capital =
            [first.to_uppercase().to_string().as_bytes(), &now[first.len_utf8()..]].concat();
        let same = |it: &[u8]| it[..7000] == then[..7000];
        prop_assert!(same(&now) || same(&capital), "{} was {}", shown(&now), shown(&then));
        Ok(())
    });
}
