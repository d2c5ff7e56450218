//! What `msgctl fortran` refuses, and where it and the compiler say that a fault is.

use std::fs;

use msgd_tests::{Run, tool};

use crate::port::{Port, program};

#[test]
fn a_call_that_cannot_be_followed_is_an_error_with_its_line_and_a_remedy() {
    let mixed = "STRUCTURE /V/\nINTEGER*4 N, CODE\nINTEGER*8 TEXT\nEND STRUCTURE\nRECORD /V/ R";
    for (source, line, words) in [
        (program("I = 1\nCALL LIB$SIGNAL(%VAL(I)"), 2, "are not closed"),
        (program("CALL LIB$SIGNAL(X, 'open)"), 1, "are not closed"),
        (program("I =\n& SYS$FAO(A, B"), 2, "are not closed"),
        (program("CALL LIB$STOP(X) and words"), 1, "begin a comment with `!`"),
        (program("CALL SYS$GETMSG(MSGID=I)"), 1, "by position"),
        (program("CALL LIB$SIGNAL(X, *10)"), 1, "alternate return"),
        (program("CALL SYS$FAOL(A, B, C, %VAL(L))"), 1, "pass an INTEGER array"),
        (program(&format!("{mixed}\nCALL SYS$PUTMSG(R)")), 6, "make every member INTEGER*8"),
        (program("CALL LIB$PUT_OUTPUT(2HHi)"), 1, "a Hollerith constant is no CHARACTER"),
        (program("BYTE B(9)\nCALL SYS$FAO('x', , %DESCR(B))"), 2, "B is no CHARACTER"),
        (program("RECORD /UNSEEN/ R\nCALL SYS$PUTMSG(R)"), 2, "pass its first member"),
        ("      CALL LIB$SIGNAL(A\nD    &, B\n     &)\n".to_owned(), 1, "once for each case"),
        (
            "\n      CALL LIB$STOP(A\n#ifdef B\n     &, B\n#endif\n     &)\n".to_owned(),
            2,
            "each case",
        ),
        ("# 40 \"main.for\"\n      CALL LIB$STOP(A\n".to_owned(), 40, "are not closed"),
        (program("I = 1").replace('\n', "\r"), 1, "carriage returns"),
        (program("I = 1").replace("", "\0"), 1, "UTF-16"),
    ] {
        let port = Port::new();
        port.site.save("out/main.for", "the last output");
        let said = port.rewrite("main.for", &source, &[]).exits(1).err;
        assert!(said.contains(&format!("main.for:{line}\n")) && said.contains(words), "{said}");
        assert_eq!(port.rewritten("main.for"), "the last output");
    }
}

#[test]
fn a_status_that_nothing_defines_is_an_error() {
    for (statements, line, words) in [
        ("INCLUDE '($SSDEF)'\nIF (I .EQ. SS$_ABROT) STOP", 2, "did you mean SS$_ABORT?"),
        ("INCLUDE '($SSDEF)'\nI = RMS$_EOF", 2, "add INCLUDE '($RMSDEF)'"),
        ("INCLUDE '($IODEF)'\nCALL LIB$STOP(%VAL(\n& cli$_ absent))", 3, "'($CLIMSGDEF)'"),
        ("INCLUDE '($SSDEF)'\nEND\nSUBROUTINE B\nI = SS$_NORMAL", 4, "add INCLUDE '($SSDEF)'"),
        ("INTEGER*4 SS$_ABORT\nI = SS$_ABORT", 2, "add INCLUDE '($SSDEF)'"),
        (
            "MODULE M\nINCLUDE '($SSDEF)'\nEND\nUSE M, ONLY: SS$_NORMAL\nI = SS$_ABORT",
            5,
            "add INCLUDE",
        ),
        ("USE ISO_C_BINDING\nI = LIB$_QQQQQQQQ", 2, "PARAMETER (LIB$_QQQQQQQQ = its value)"),
    ] {
        let said = Port::new().rewrite("main.for", &program(statements), &[]).exits(1).err;
        assert!(said.contains(&format!("main.for:{line}\n")) && said.contains(words), "{said}");
    }
}

#[test]
fn a_status_that_the_program_defines_is_no_error() {
    let port = Port::new();
    port.site.save("own.inc", "      PARAMETER (SS$_INCLUDED = 8)\n");
    port.site.save("far/far.inc", "      INCLUDE '($SSDEF)'\n");
    let source = program(
        "MODULE STATUSES
        INTEGER, PARAMETER :: SS$_MODULE = 1
        END MODULE
        PROGRAM MAIN
        USE STATUSES
        USE ELSEWHERE, ONLY: SS$_USED
        INCLUDE 'own.inc'
        INCLUDE 'far.inc'
        INTEGER SS$_LINKED, SS$_GIVEN /2/
        EXTERNAL SS$_LINKED
        PARAMETER SS$_OLD = 3
        COMMON /SHARED/ SS$_COMMON
        SS$_SET = SS$_GIVEN
        PRINT *, SS$_MODULE, SS$_USED, SS$_INCLUDED, %LOC(SS$_LINKED),
        & SS$_OLD, SS$_COMMON, SS$_SET, R.SS$_MEMBER, 'SS$_TEXT' ! SS$_NO
        CONTAINS
        SUBROUTINE INNER(SS$_DUMMY)
        PRINT *, SS$_DUMMY, SS$_NORMAL
        END SUBROUTINE",
    );
    assert_eq!(port.rewrite("main.for", &source, &["-I", "far"]).exits(0).err, "");
}

#[test]
fn a_doubt_is_a_warning() {
    let long = format!("{:66}, X\n& )", "CALL LIB$SIGNAL(Y");
    for (statements, words) in [
        ("INCLUDE 'gone.inc'\nI = SS$_NORMAL", "unless in gone.inc"),
        ("USE ELSEWHERE\nI = SS$_NORMAL", "unless in the module ELSEWHERE"),
        ("I = APP$_LATE", "declare it EXTERNAL"),
        ("LOGICAL OK\nCALL LIB$STOP(%VAL(OK))", "BTEST(OK, 0)"),
        ("LOGICAL SYS$FAO\nIF (SYS$FAO(A, , B)) STOP", "SYS$FAO is a LOGICAL"),
        (&long, "give --line-length"),
    ] {
        let said = Port::new().rewrite("main.for", &program(statements), &[]).exits(0).err;
        assert!(said.starts_with("warning") && said.contains(words), "{said}");
    }
}

#[test]
fn a_call_that_the_preprocessor_brings_in_is_a_warning_whose_remedy_works() {
    let port = Port::new();
    port.site.save("body.h", "      CALL LIB$PUT_OUTPUT('included')\n");
    let source =
        "#define say lib$put_output\n#include \"body.h\"\n      CALL say('named')\n      END\n";
    let said = port.rewrite("main.F", source, &[]).exits(0).err;
    assert_eq!(said.matches("preprocess first").count(), 2, "{said}");
    let expanded = tool("gfortran").args(["-E", "main.F"]).current_dir(port.site.path(".")).run();
    assert_eq!(port.ported("main.f", &expanded.success(), &[]).success(), "included\nnamed\n");
    assert_eq!(port.rewritten("main.f").matches("MSGD_").count(), 2);
}

#[test]
fn the_compilers_messages_have_the_original_file_line_and_column() {
    let port = Port::new();
    let name = "a \"b\\.F";
    let source = "      IMPLICIT NONE\n      CALL LIB$SIGNAL(%VAL(20), FIRST,\n     & 'x')\n\
                  #if 0\n      CALL LIB$STOP(%VAL(20))\n#endif\n      PRINT *, SECOND\n      END\n";
    port.rewrite(name, source, &[]).success();
    let said = port.compile(&format!("out/{name}"), &[]).exits(1).err;
    let places: Vec<_> = said.lines().filter(|line| line.contains(".F:")).collect();
    assert_eq!(places, [format!("{name}:2:37:"), format!("{name}:7:21:")], "{said}");
}

#[test]
fn the_source_is_never_the_output() {
    let (port, source) = (Port::new(), program("CALL LIB$STOP(X)"));
    let path = port.site.save("main.for", &source);
    port.site.msgctl(["fortran", "-o", "./main.for", "main.for"]).exits(2);
    assert_eq!(fs::read_to_string(path).unwrap(), source);
}
