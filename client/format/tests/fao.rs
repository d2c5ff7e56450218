//! Every `$FAO` directive.

use msgd_format::template::{Arg, Arguments, Kind, MAX_OUTPUT, TemplateBuilder, Time, fao};
use proptest::prelude::*;

/// 9 March 2021, 14:05:06.78
const MOMENT: Time = Time((59_282 * 86_400 + 14 * 3600 + 5 * 60 + 6) * 10_000_000 + 7_800_000);

struct Outcome {
    text: String,
    fitted: bool,
    malformed: Vec<String>,
    signature: String,
}

fn expand(control: &str, arguments: &[Arg<'_>]) -> Outcome {
    let (mut builder, mut malformed, mut out) = (TemplateBuilder::default(), vec![], vec![]);
    fao::parse(control, &mut builder, |fault| malformed.push(control[fault.span].to_owned()));
    let template = builder.template(control);
    let fitted = template.expand(arguments, |_| MOMENT, &mut out);
    let text = String::from_utf8(out).expect("whole characters");
    Outcome { text, fitted, malformed, signature: template.signature().to_string() }
}

macro_rules! gives {
    ($($control:literal $(, $argument:expr)* => $text:expr;)*) => {$(
        let outcome = expand($control, &[$(Arg::from($argument)),*]);
        assert_eq!(outcome.text, $text, "for {}", $control);
        assert!(outcome.fitted && outcome.malformed.is_empty(), "for {}", $control);
    )*};
}

#[test]
fn strings_are_padded_and_cut_on_the_right() {
    gives! {
        "!AS !AC !AZ !AD", "a", "b", "c", "d" => "a b c d";
        "[!6AS]", "crate" => "[crate ]";
        "[!2AZ]", "crate" => "[cr]";
        "[!0AS]", "crate" => "[]";
        "!AF", "a\tb\u{7}é" => "a.b.é";
        "!AS", 'x' => "x";
    }
}

#[test]
fn widths_count_characters_and_never_split_one() {
    gives! {
        "[!4AS]", "größe" => "[größ]";
        "[!5AS]", "在庫" => "[在庫   ]";
        "[!3<ä!ASü!>]", "öö" => "[äöö]";
        "!3*é" => "ééé";
    }
}

#[test]
fn each_size_sees_its_own_bits() {
    gives! {
        "!UB !UW !UL !UQ", -1, -1, -1, -1 => "255 65535 4294967295 18446744073709551615";
        "!SB !SW !SL !SQ", 0x80, 0x8000, 0x8000_0000_u32, i64::MIN
            => "-128 -32768 -2147483648 -9223372036854775808";
        "!XB !XW !XL !XQ", 0x1AB, 0xAB, 0xAB, 0xAB => "AB 00AB 000000AB 00000000000000AB";
        "!OB !OW !OL !OQ", 8, 8, 8, 8 => "010 000010 00000000010 0000000000000000000010";
        "!XA !XI !XH !XJ", 1, 1, 1, 1 => "00000001 00000001 0000000000000001 0000000000000001";
        "!@UL !@XQ !ZB", 7, 7, 7 => "7 0000000000000007 7";
    }
}

#[test]
fn each_class_fills_and_overflows_in_its_own_way() {
    gives! {
        "[!5UL][!5SL][!5ZL]", 17, -17, 17 => "[   17][  -17][00017]";
        "[!2UL][!2SL][!2ZL]", 170, -17, 170 => "[**][**][**]";
        "[!5XB][!3XL][!5OB][!2OW]", 10, 0xBEEF, 10, 0o765 => "[   0A][EEF][  012][65]";
        "[!0UL]", 5 => "[]";
    }
}

#[test]
fn repeats_and_widths_may_come_from_arguments() {
    gives! {
        "!3(UL)|!2(3AS)|", 1, 2, 3, "a", "b" => "123|a  b  |";
        "!#(3UL)|!#AS|", 2, 7, 8, 3, "x" => "  7  8|x  |";
        "!#(#UL)", 2, 4, 7, 8 => "   7   8";
        "!#*=|!0*=|", 3 => "===||";
        "!#(UL)end", 0 => "end";
    }
}

#[test]
fn arguments_can_be_reused_and_skipped() {
    gives! {
        "!UL is !-!XB", 26 => "26 is 1A";
        "!+!AS !2(-)!AS", "first", "second" => "second first";
        "!2(+)!UL", 1, 2, 3 => "3";
        "!AD !-!AD !UL", "ab", 4 => "ab ab 4";
    }
}

#[test]
fn layout_directives_take_no_argument() {
    gives! {
        "a!/b!_c!^d!!" => "a\nb\tc\u{C}d!";
        "!2(/)" => "\n\n";
        "[!8<!UL kg!>]", 12 => "[12 kg   ]";
        "[!2<!UL!>]", 987 => "[98]";
    }
}

#[test]
fn plurals_and_choices_follow_the_last_number() {
    gives! {
        "!UL crate!%S, !UL crate!%S, !UL CRATE!%S", 1, 0, 2 => "1 crate, 0 crates, 2 CRATES";
        "!UL !1%Cloaf!%Eloaves!%F.", 1 => "1 loaf.";
        "!UL !1%Cloaf!%Eloaves!%F.", 4 => "4 loaves.";
        "!0UL!0%Cnone!1%Cone!2%Ca pair!%F!!", 2 => "a pair!";
        "!0UL!1%C!AS!%E-!%F !AS", 5, "unused", "next" => "- next";
    }
}

#[test]
fn times_and_uics_look_as_they_do_on_openvms() {
    gives! {
        "!%D", 0 => " 9-MAR-2021 14:05:06.78";
        "!11%D|!5%T|!13%T|", MOMENT, MOMENT, MOMENT => " 9-MAR-2021|14:05|14:05:06.78  |";
        "!%D", Time(1) => "17-NOV-1858 00:00:00.00";
        "!11%D", Time(51_603 * 864_000_000_000) => "29-FEB-2000";
        "!%D", Time(-(2 * 86_400 + 61) * 10_000_000) => "   2 00:01:01.00";
        "!%U !%I !%I", 0x0008_0009, 0x0001_0004, 0x8001_0002_u32 => "[10,11] [1,4] %X80010002";
    }
}

#[test]
fn a_malformed_directive_is_reported_and_prints_as_written() {
    for (control, reported) in [
        ("stop!", "!"),
        ("!sl", "!s"),
        ("!8X bad", "!8X "),
        ("!Q", "!Q"),
        ("!3(UL", "!3(UL"),
        ("!5<open", "!5<"),
        ("!> shut", "!>"),
        ("!1%Cone", "!1%C"),
        ("!%F", "!%F"),
        ("!- back", "!-"),
        ("!70000*x", "!70000"),
        ("!300(UL)", "!300(UL)"),
    ] {
        let outcome = expand(control, &[]);
        assert_eq!((&*outcome.text, &outcome.malformed[..]), (control, &[reported.into()][..]));
    }
}

#[test]
fn a_missing_or_mistyped_argument_leaves_a_mark() {
    let outcome = expand("!UL of !AS and !5AS", &["many".into(), 3.into()]);
    assert_eq!(outcome.text, "<!UL? many> of <!AS? 3> and <!5AS?>");
    assert!(!outcome.fitted);
}

#[test]
fn an_argument_is_never_expanded_again() {
    gives! { "!AS !AS", "!UL !/", "%s" => "!UL !/ %s"; }
}

#[test]
fn the_signature_counts_slots() {
    let signature = expand("!AD!#UL!+!@XQ", &[]).signature;
    let slots = "length, string address, integer, integer, skipped, 64-bit integer address";
    assert_eq!(signature, format!("({slots})"));
}

#[test]
fn output_stops_at_its_limit() {
    let length = expand(&"!65535*x".repeat(100), &[]).text.len();
    assert!((MAX_OUTPUT - 65_535..=MAX_OUTPUT).contains(&length), "{length}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(3000)
    })]

    #[test]
    fn plain_directives_give_the_same_at_every_length_of_text_and_number(
        (before, string, after) in ("[a-zé]{0,40}", "[a-z在]{0,40}", "[a-z]{0,200}"),
        (bits, shift) in (any::<i64>(), 0..64_u32),
    ) {
        let (n, control) = (bits >> shift, format!("{before}!AS!UB !SW !UL !SL !ZQ !SQ{after}"));
        let numbers = format!("{} {} {} {} {} {n}", n as u8, n as i16, n as u32, n as i32, n as u64);
        let arguments: Vec<_> = [(&string).into()].into_iter().chain([n.into(); 6]).collect();
        prop_assert_eq!(expand(&control, &arguments).text, format!("{before}{string}{numbers}{after}"));
    }

    #[test]
    fn any_control_string_gives_whole_characters_and_keeps_its_start(
        control in "(![0-9#]?\\(?[0-9#]?[-+<>*/@%AUXSZ]{1,2}[SLDQCEFBé]\\)?|[a!é在]){0,8}",
        numbers in prop::collection::vec(prop::option::of(-3..40), 0..6),
    ) {
        let arguments: Vec<_> = numbers.iter().map(|n| n.map_or("né在".into(), Arg::from)).collect();
        let start = control.split('!').next().unwrap();
        prop_assert!(expand(&control, &arguments).text.starts_with(start));
    }
}

#[test]
fn a_text_that_reads_ahead_of_a_variable_repeat_has_no_sound_signature() {
    let signature = |control| expand(control, &[]).signature;
    assert_eq!(signature("!UL!-!#(UL)!AS"), signature("!#(UL)!AS"));
    // With a count of 2, the third slot holds a number, and this would follow it as an address.
    assert!(signature("!2(+)!AS!3(-)!#(UL)!AS").contains("mixed"));
    // And so would this, with a count of 0.
    assert!(signature("!+!AS!2(-)!#(AS)!UL").contains("mixed"));
}

#[test]
fn a_long_argument_is_cut_at_the_limit_and_between_characters() {
    let text = expand("a!AS and more", &[Arg::from(&"é".repeat(MAX_OUTPUT))]).text;
    assert_eq!(text.len(), MAX_OUTPUT - 1);
}

/// An untyped caller's number would be followed as a pointer.
#[test]
fn no_argument_is_misread_after_a_repeat_that_reached_the_limit() {
    struct Numbers;
    impl Arguments for Numbers {
        fn get(&self, position: usize, kind: Kind) -> Option<Arg<'_>> {
            assert!(position >= 80 || kind == Kind::Int, "{kind:?} at {position}");
            Some(Arg::from(1))
        }
    }
    let (control, mut builder, mut out) = ("!80(65535UL)!AZ", TemplateBuilder::default(), vec![]);
    fao::parse(control, &mut builder, |fault| panic!("{fault:?}"));
    builder.template(control).expand(&Numbers, |_| MOMENT, &mut out);
    assert_eq!(out.len(), MAX_OUTPUT);
}

#[test]
fn directives_past_their_limit_write_nothing() {
    let control = |count| format!("!0ULstart{} end!2*.", "!65535(%S)".repeat(count));
    assert_eq!(expand(&control(16), &[Arg::from(1)]).text, "start end..");
    assert_eq!(expand(&control(17), &[Arg::from(1)]).text, "start end");
}

#[test]
fn a_width_from_an_argument_is_lowered_to_the_limit_however_large() {
    for width in [Arg::from(65_536), Arg::from(1_i64 << 32), Arg::from(3_000_000_000_u32)] {
        assert_eq!(expand("!#*x", &[width]).text.len(), 65_535, "{width:?}");
    }
}
