//! Whatever a source's names and texts are, `msgctl symbols` writes code that compiles, with no
//! warning, to the same values.

use crate::*;

const TEXTS: [&str; 10] = [
    "*/ #error /* ??/",
    "ends in a backslash \\",
    "\"\"\" ''' ``` ` {} {0} &",
    "coding: none # type: x",
    "$OMP GCC$ DIR$ $SET",
    "a bell \x07, an escape \x1b, a tab \t and a form feed \x0c",
    "\u{202e}reversed\u{2028}\u{85}\u{feff} \u{e9}\u{65e5}\u{672c}",
    "!AS !AD !UL !@XQ !%D !+ !3(UL) !#*-",
    "!#(UL)",
    "",
];

const NAMES: &str = "A$B A$_B A_B A$$B $ _ __ $_ 9LIVES _9 TRAILING_ TRAILING$ __LINE__ __DEBUG__ \
    NULL EOF IF IF_ SELF LINK CLIENT ARGUMENT ARGUMENT1 TABLE OUTCOME OK SOME NONE U32 STD MOVE DATE \
    INTEGER END FUNCTION FUNCTIONX COPY REPLACE TALLY SYSIN 1E5 M_9LIVES";

/// Saves `odd.msg`, and gives the values of its symbols in order.
pub fn save_odd_source(site: &Site) -> Vec<String> {
    let long = ["X".repeat(31), "Y".repeat(63), "Z".repeat(200), "Z".repeat(201)];
    let names = NAMES.split_whitespace().chain(long.iter().map(String::as_str));
    let mut source = ".FACILITY ODD,1 /PREFIX=_\n.SEVERITY ERROR\n".to_owned();
    source += &format!("LONG <{}>\n", "\u{65e5}/*".repeat(300));
    // As a message, a name is given a prefix; as a literal it stands alone.
    for ((name, text), at) in names.zip(TEXTS.iter().cycle()).zip(1..) {
        source += &format!("M{at}{name} <{text}>\n.LITERAL {name}={at}\n");
    }
    source += ".LITERAL LEAST=^X80000000, MINUS=-5, MOST=^X7FFFFFFF\n";
    source += ".FACILITY BARE,2 /PREFIX=L\n.SEVERITY ERROR\nOOP <a>\nET <b>\nINK_ <c>\n";
    site.save("odd.msg", source);
    let rows = attempt(site, "msgctl symbols --as tsv odd").success();
    let values: Vec<_> = rows.lines().map(|row| row.split_once('\t').unwrap().1.into()).collect();
    assert_eq!(values.len(), 2 * (NAMES.split_whitespace().count() + long.len()) + 9);
    values
}

/// Writes the code to `file`, and gives the word after `marker` in each line that has one.
pub fn identifiers(site: &Site, flags: &str, file: &str, marker: &str) -> Vec<String> {
    run(site, &format!("msgctl symbols {flags} -o {file}"));
    let code = read_text(site, file);
    let after = code.split(marker).skip(1);
    let words = after.filter_map(|rest| rest.split([' ', '\n', '&', ':']).find(|w| !w.is_empty()));
    words.filter(|word| !word.starts_with("MSGD_SYMBOLS_")).map(str::to_owned).collect()
}

pub fn each(names: &[String], statement: impl Fn(&str) -> String) -> String {
    names.iter().map(|name| statement(name) + "\n").collect()
}

#[track_caller]
pub fn assert_prints(site: &Site, build: &str, program: &str, values: &[String]) {
    assert_eq!(run(site, build), "", "{build}");
    assert_eq!(run(site, program).split_whitespace().collect::<Vec<_>>(), values, "{build}");
}

#[test]
fn tsv_has_every_message_literal_and_facility_in_the_order_of_the_source() {
    assert_eq!(
        run(&workshop(), "msgctl symbols --as tsv depot"),
        "DEPOT$_FACILITY\t2060\nDEP_NOBAY\t135036938\nDEP_CLOSED\t135036946\nDEP_LOW\t135036952\n\
         DEP_BAYS\t40\nDEP_UNSET\t-1\n"
    );
}

#[test]
fn c_and_cpp_take_any_name_and_text() {
    let site = Site::new();
    let values = save_odd_source(&site);
    let names = identifiers(&site, "--as c --table odd", "odd.h", "\n#define ");
    let body = each(&names, |name| format!("printf(\"%d\\n\", {name});"));
    site.save(
        "main.c",
        format!("#include \"odd.h\"\n#include \"odd.h\"\nint main(void) {{{body}}}\n"),
    );
    for compiler in ["gcc -std=c11 -pedantic", "g++"] {
        assert_prints(&site, &format!("{compiler} {WARNINGS} main.c -lmsgd"), "./a.out", &values);
    }
}

#[test]
fn fortran_takes_any_name_and_text_in_both_forms() {
    let site = Site::new();
    let values = save_odd_source(&site);
    for (flag, option) in [("", "-std=f2008"), ("--dollars", "-fdollar-ok")] {
        let names = identifiers(&site, &format!("--as fortran {flag} odd"), "odd.inc", "::");
        let body = each(&names, |name| format!("{:72}&\n     &{name}", "      PRINT *,"));
        for file in ["main.f", "main.f90"] {
            site.save(
                file,
                format!("      IMPLICIT NONE\n      INCLUDE 'odd.inc'\n{body}      END\n"),
            );
            assert_prints(&site, &format!("gfortran -Wall {option} {file}"), "./a.out", &values);
        }
    }
}

fn assert_cobol_prints(site: &Site, source: &str, values: &[String]) {
    let names = identifiers(site, &format!("--as cobol {source}"), "odd.cpy", "\n       78 ");
    let body = each(&names, |name| format!("DISPLAY\n{name}."));
    let program = format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. SHOW-ALL.\nDATA DIVISION.\n\
         WORKING-STORAGE SECTION.\nCOPY \"odd.cpy\".\nPROCEDURE DIVISION.\n{body}"
    );
    site.save(
        "main.cob",
        program.lines().map(|line| format!("       {line}\n")).collect::<String>(),
    );
    for format in ["-fixed", "-free"] {
        assert_prints(site, &format!("cobc -x {format} main.cob"), "./main", values);
    }
}

#[test]
fn cobol_takes_any_name_and_text_in_both_formats() {
    let site = Site::new();
    assert_cobol_prints(&site, "odd", &save_odd_source(&site));
}

#[test]
fn cobol_takes_every_word_that_the_compiler_knows() {
    let site = Site::new();
    let lists = ["reserved", "mnemonics", "registers", "intrinsics", "system"];
    let listed = lists.map(|list| run(&site, &format!("cobc --list-{list}"))).concat();
    let is_name =
        |word: &&str| word.bytes().all(|b| b.is_ascii_uppercase() || b"_$0123456789".contains(&b));
    let words = listed.lines().filter_map(|line| line.split_whitespace().next()).filter(is_name);
    let words: std::collections::BTreeSet<_> = words.collect();
    assert!(words.len() > 500);
    let literals = words.iter().map(|word| format!(".LITERAL {word}=7\n"));
    site.save("words.msg", format!(".FACILITY W,7/SYSTEM\n{}", literals.collect::<String>()));
    assert_cobol_prints(&site, "words", &vec!["7".to_owned(); words.len() + 1]);
}

#[test]
fn python_takes_any_name_and_text() {
    let site = Site::new();
    let values = save_odd_source(&site);
    run(&site, "msgctl symbols --as python -o odd.py odd");
    site.save("main.py", "import odd\nprint(*(v for k, v in vars(odd).items() if k[0] != '_'))\n");
    assert_prints(&site, "python3 -Werror -m py_compile odd.py", "python3 main.py", &values);
}

/// There is no VSI BASIC for Linux, so this checks the language's rules for names.
#[test]
fn basic_names_are_short_distinct_and_never_a_keyword_or_a_string() {
    let site = Site::new();
    let values = save_odd_source(&site);
    let mut names = identifiers(&site, "--as basic odd", "odd.bas", "\tDECLARE LONG CONSTANT ");
    for name in &names {
        assert!(name.len() <= 31 && name.contains('_') && !name.ends_with('$'), "{name}");
        assert!(name.starts_with(|c: char| c.is_ascii_uppercase()), "{name}");
    }
    names.sort();
    names.dedup();
    assert_eq!(names.len(), values.len());
    assert!(
        read_text(&site, "odd.bas").contains("\tDECLARE LONG CONSTANT ODD$_FACILITY = 2049%\n")
    );
}

#[test]
fn xopen_names_that_differ_only_in_case_or_are_keywords_stay_apart() {
    let site = Site::new();
    site.save("mixed.m", "$set i\nf one\nF two\nnt three\\n*/\n$set No\nne four\n");
    let values = ["1", "1", "2", "3", "2", "1"].map(String::from);
    let names = identifiers(&site, "--as c mixed.m", "mixed.h", "\n#define ");
    assert_eq!(names, ["iSet", "if_", "iF", "int_", "NoSet", "None"]);
    assert_cobol_prints(&site, "mixed.m", &values);
    run(&site, "msgctl symbols --as python -o mixed.py mixed.m");
    site.save("main.py", "from mixed import *\nprint(iSet, if_, iF, int, NoSet, None_)\n");
    assert_eq!(run(&site, "python3 main.py"), "1 1 2 3 2 1\n");
}
