//! Each way that real programs call the routines, at `-O0` and at `-O2`.

use crate::port::{Port, printed, program};

/// Leaves a likely count and a bad address in the argument registers.
const STIR: &str = "CALL STIR(%VAL(0), %VAL(1), %VAL(500000), %VAL(4), %VAL(500000))";
const STIRRER: &str = "END\nSUBROUTINE STIR(A, B, C, D, E)";

#[test]
fn a_status_alone_reads_no_register() {
    let out = printed(&format!(
        "EXTERNAL DOCK_SHUT, DOCK_LATE
        {STIR}
        CALL LIB$SIGNAL(%VAL(%LOC(DOCK_SHUT)))
        {STIR}
        CALL LIB$SIGNAL(DOCK_LATE)
        {STIRRER}"
    ));
    assert_eq!(out, "%DOCK-W-SHUT, berth !AS is shut\n%DOCK-W-LATE, ship !UL is late\n");
}

#[test]
fn a_symbol_is_passed_in_any_of_four_ways() {
    let port = Port::new();
    port.site.save("far/symbols.inc", "      EXTERNAL DOCK_SHUT\n");
    let source = program(
        "EXTERNAL DOCK_CALM
        INTEGER, EXTERNAL :: DOCK_LATE
        CALL LIB$SIGNAL(DOCK_CALM, , %VAL(DOCK_CALM), , %REF(DOCK_CALM),,
        & %VAL(%LOC(DOCK_CALM)), , %VAL(DOCK_LATE), %VAL(1), %VAL(2))
        CALL UNSEEN
        END
        SUBROUTINE UNSEEN
        INCLUDE 'symbols.inc'
        CALL LIB$SIGNAL(%VAL(DOCK_SHUT), %VAL(1), 'A')",
    );
    let calm = "DOCK-W-CALM, the dock is calm\n";
    let expected = format!(
        "%{calm}-{calm}-{calm}-{calm}-DOCK-W-LATE, ship 2 is late\n%DOCK-W-SHUT, berth A is shut\n"
    );
    assert_eq!(port.ported("main.for", &source, &["-Ifar"]).success(), expected);
}

#[test]
fn a_chain_keeps_every_cause() {
    let out = printed(
        "EXTERNAL DOCK_SHUT, DOCK_LATE, DOCK_CALM
        CALL LIB$SIGNAL(DOCK_SHUT, %VAL(1), 'east', DOCK_LATE, %VAL(1),
        & %VAL(7), DOCK_SHUT, %VAL(1), '', DOCK_CALM, , %VAL(20))
        CALL LIB$SIGNAL(%VAL(98962), %VAL(44))
        CALL LIB$SIGNAL(%VAL(98962), %VAL(0))",
    );
    let expected = "\
%DOCK-W-SHUT, berth east is shut
-DOCK-W-LATE, ship 7 is late
-DOCK-W-SHUT, berth  is shut
-DOCK-W-CALM, the dock is calm
-SYSTEM-F-BADPARAM, bad parameter value
%RMS-E-FNF, file not found
-SYSTEM-F-ABORT, abort
%RMS-E-FNF, file not found
";
    assert_eq!(out, expected);
}

#[test]
fn a_string_has_its_own_length_whatever_comes_before_it() {
    let out = printed(
        "EXTERNAL DOCK_SHUT, DOCK_MOVED, DOCK_LIST, DOCK_SKIP
        BYTE RAW(3)
        DATA RAW /116, 117, 103/
        CALL LIB$SIGNAL(DOCK_MOVED, %VAL(4), %VAL(3), RAW, %VAL(-2), 'N')
        CALL LIB$SIGNAL(DOCK_MOVED, %VAL(4), %VAL(4), 4Ha,)', %VAL(1),
        & %DESCR('quay'))
        CALL LIB$SIGNAL(DOCK_LIST, %VAL(4), %VAL(2), %VAL(5), %VAL(6),
        & 'them')
        CALL LIB$SIGNAL(DOCK_SKIP, %VAL(2), 'the first', 'this')
        CALL LIB$SIGNAL(DOCK_SHUT, %VAL(2), 'A', 'one too many',
        & %VAL(268402690), %VAL(1), 'for an unknown message',
        & DOCK_SHUT, %VAL(1), 'BB')
        CALL LIB$SIGNAL(DOCK_SHUT, %VAL(1), %VAL(500000))
        CALL LIB$SIGNAL(DOCK_SHUT, %VAL(1), RAW)",
    );
    let expected = "\
%DOCK-W-MOVED, tug moved -2 to N
%DOCK-W-MOVED, a,)' moved 1 to quay
%DOCK-W-LIST,   5  6 of them
%DOCK-W-SKIP, only this
%DOCK-W-SHUT, berth A is shut
-NONAME-E-NOMSG, Message number 0FFF8002
-DOCK-W-SHUT, berth BB is shut
%DOCK-W-SHUT, berth <!AS?> is shut
%DOCK-W-SHUT, berth <!AS?> is shut
";
    assert_eq!(out, expected);
}

#[test]
fn arguments_may_be_empty_or_left_off() {
    let out = printed(&format!(
        "IMPLICIT INTEGER (A-Z)
        CHARACTER*30 LINE
        INTEGER*2 N
        {STIR}
        CALL SYS$GETMSG(%VAL(44), N, LINE)
        PRINT '(A)', LINE(1:N)
        STATUS = SYS$GETMSG(%VAL(44), N, %DESCR(LINE), %VAL(1),)
        PRINT '(I0,1X,A)', STATUS, LINE(1:N)
        STATUS = LIB$SYS_GETMSG(20, , LINE, 1)
        PRINT '(I0,1X,2A)', STATUS, LINE, '|'
        CALL SYS$FAO('!UL and !AS',,LINE,%VAL(4),'more')
        PRINT '(A)', LINE(1:10)
        CALL SYS$FAO('no directive', N, LINE)
        PRINT '(A)', LINE(1:N)
        PRINT '(I0)', SYS$FAO('!UL !UL', N, LINE, %VAL(1))
        {STIRRER}"
    ));
    let expected = "%SYSTEM-F-ABORT, abort\n1 abort\n1 bad parameter value           |\n\
                    4 and more\nno directive\n276\n";
    assert_eq!(out, expected);
}

/// With this flag, and always on AArch64, a small value leaves the rest of its stack slot as it was.
#[test]
fn a_value_is_read_at_its_own_size() {
    let source = program(
        "CALL DIRTY
        CALL CLEAN(-2, 0)
        END
        SUBROUTINE DIRTY
        INTEGER*8, VOLATILE :: JUNK(500)
        JUNK = 1234567890123456789_8
        END
        SUBROUTINE CLEAN(I, NONE)
        CHARACTER*60 LINE
        INTEGER*2 N, SHORT
        LOGICAL FLAG
        SHORT = I
        FLAG = .TRUE.
        CALL SYS$GETMSG(%VAL(44), N, LINE, %VAL(1), )
        CALL SYS$GETMSG(%VAL(44), N, LINE, %VAL(1), %VAL(NONE))
        CALL SYS$FAO('!AS !SQ !SL !UQ !UQ !UQ !AD', N, LINE, LINE(1:N),
        & %VAL(I), %VAL(SHORT), %VAL(FLAG), %VAL(LEN('a,b') + 1),
        & %VAL(5000000000_8), %VAL(2), %VAL(%LOC(LINE) + 1))
        PRINT '(A)', LINE(1:N)",
    );
    let flags = ["-fno-inline", "-maccumulate-outgoing-args"];
    let flags = &flags[..1 + usize::from(cfg!(target_arch = "x86_64"))];
    let out = Port::new().ported("main.for", &source, flags).success();
    assert_eq!(out, "abort -2 -2 1 4 5000000000 bo\n");
}

#[test]
fn a_value_may_have_any_constant_or_macro_in_it() {
    let source = "#define late_ship_number 7\n".to_owned()
        + &program(
            "IMPLICIT NONE
            CHARACTER*20 LINE
            CALL LIB$SYS_FAO('!UL !UL !UL', , LINE, %VAL(IAND(255, Z'1F')),
            & %VAL(ICHAR('''')), %VAL(late_ship_number))
            CALL LIB$PUT_OUTPUT(LINE(1:7))",
        );
    assert_eq!(Port::new().ported("main.F", &source, &[]).success(), "31 39 7\n");
}

#[test]
fn a_module_may_hand_the_routines_on_or_keep_them() {
    let out = printed(
        "MODULE OPEN
        INCLUDE '(LIB$ROUTINES)'
        END MODULE
        MODULE SHUT
        PRIVATE
        INCLUDE '(LIB$ROUTINES)'
        END MODULE
        SUBROUTINE SOME
        USE OPEN, ONLY: LIB$MATCH_COND
        USE SHUT
        IMPLICIT NONE
        INTEGER LIB$PUT_OUTPUT
        IF (LIB$PUT_OUTPUT('some') .NE. 1) STOP 1
        END
        USE OPEN
        IMPLICIT NONE
        CALL SOME
        CALL NAMED
        PRINT '(I0)', LIB$MATCH_COND(44, 36, 44)
        END
        SUBROUTINE NAMED
        USE OPEN, ONLY: LIB$MATCH_COND
        IMPLICIT NONE
        PRINT '(I0)', LIB$MATCH_COND(44, 44)",
    );
    assert_eq!(out, "some\n1\n2\n");
}

#[test]
fn a_string_in_a_wide_vector_is_a_descriptor() {
    let out = printed(
        "EXTERNAL DOCK_SHUT
        INTEGER*8 V(4), D(2)
        CHARACTER*16, TARGET :: NAME = 'north north east'
        D = [5_8, LOC(NAME)]
        V = [3_8, LOC(DOCK_SHUT), 1_8, LOC(D)]
        CALL SYS$PUTMSG(V)
        V(4) = LOC(NAME)
        CALL SYS$PUTMSG(V)",
    );
    assert_eq!(out, "%DOCK-W-SHUT, berth north is shut\n%DOCK-W-SHUT, berth <!AS?> is shut\n");
}

#[test]
fn a_routine_that_is_declared_as_a_function_can_be_called_too() {
    let out = printed(
        "IMPLICIT NONE
        INCLUDE '($SYSSRVNAM)'
        INCLUDE '(LIB$ROUTINES)'
        EXTERNAL DOCK_LATE, DOCK_CALM
        CHARACTER*8 LINE
        INTEGER ST
        ST = SYS$FAO('!3UL', , LINE, %VAL(LIB$PUT_OUTPUT('inner')))
        CALL LIB$PUT_OUTPUT(LINE(1:3))
        CALL SYS$FAO('!3UL', , LINE, %VAL(2))
        IF (LIB$PUT_OUTPUT(LINE(1:3)) .EQ. 1) CALL LIB$SYS_FAO('a!/b',,
        & LINE)
        CALL LIB$PUT_OUTPUT(LINE // '|')
        IF (ST .NE. 1) ST = SYS$EXIT(%VAL(LIB$SYS_FAO('', , LINE)))
        ST = %LOC(DOCK_CALM)
        PRINT '(I0)', LIB$MATCH_COND(ST,%LOC(DOCK_LATE),%LOC(DOCK_CALM))",
    );
    assert_eq!(out, "inner\n  1\n  2\na\nb    |\n2\n");
}

#[test]
fn conditions_match_with_no_include_file() {
    let statements = "PRINT '(I0)', LIB$MATCH_COND(44, 20, 12, 40),\n& LIB$MATCH_COND(44, 20)";
    assert_eq!(printed(statements), "3\n0\n");
}

#[test]
fn vectors_and_lists_have_slots_of_either_size() {
    let out = printed(
        "IMPLICIT INTEGER (A-Z)
        EXTERNAL DOCK_LATE, DOCK_SHUT
        STRUCTURE /VECTOR/
        INTEGER*2 COUNT, OPTIONS
        INTEGER*4 CODE
        UNION
        MAP
        INTEGER*4 REST(4)
        END MAP
        END UNION
        END STRUCTURE
        STRUCTURE /HOLDER/
        INTEGER*8 OTHER
        RECORD /VECTOR/ INNER(2)
        END STRUCTURE
        TYPE PAIR
        SEQUENCE
        INTEGER(KIND=8) :: A, B
        END TYPE
        RECORD /HOLDER/ H
        TYPE(PAIR) P
        INTEGER*8 WIDE(4)
        INTEGER*2 WORDS(8), N
        DIMENSION V(5), KIND(3)
        EQUIVALENCE (V, WORDS)
        CHARACTER*20 LINE
        V = [3, INT(LOC(DOCK_LATE)), 1, 32, 0]
        WIDE = [3_8, LOC(DOCK_LATE), 1_8, 64_8]
        CALL SYS$PUTMSG(V)
        CALL SYS$PUTMSG(WIDE,,'APP')
        CALL SYS$PUTMSG(%REF(WORDS))
        CALL SYS$PUTMSG(%VAL(%LOC(V(1))))
        CALL THROUGH(V, LOC(V), LOC(WIDE))
        H.INNER(2).COUNT = 3
        H.INNER(2).OPTIONS = 1
        H.INNER(2).CODE = %LOC(DOCK_SHUT)
        H.INNER(2).REST = [1, INT(LOC(LINE)), 8, 9]
        CALL SYS$PUTMSG(H.INNER(2))
        CALL SYS$FAOL('!UL !UL', N, LINE, H.INNER(2).REST(3))
        PRINT '(A)', LINE(1:N)
        KIND = [1, -2, 3]
        CALL SYS$FAOL('!UL !SQ !UL', N, LINE, KIND)
        PRINT '(A)', LINE(1:N)
        P = PAIR(5, 6)
        CALL LIB$SYS_FAOL('!UL !UL', , LINE(1:5), P)
        PRINT '(2A)', LINE(1:5), '|'
        PRINT '(I0)', SYS$FAOL('!AS', N, LINE, KIND)
        PRINT '(A)', LINE(1:N)
        END
        SUBROUTINE THROUGH(V, NARROW, WIDE)
        INTEGER V(*)
        INTEGER*8 NARROW, WIDE
        CALL SYS$PUTMSG(V)
        CALL SYS$PUTMSG(%VAL(NARROW))
        CALL SYS$PUTMSG(%VAL(WIDE))",
    );
    let narrow = "%DOCK-W-LATE, ship 32 is late\n";
    let expected = format!(
        "{narrow}%APP-W-LATE, ship 64 is late\n{}%DOCK-W-LATE, ship 64 is late\n\
         Berth <!AS?> is shut\n8 9\n1 -2 3\n5 6  |\n12\n<!AS?>\n",
        narrow.repeat(4)
    );
    assert_eq!(out, expected);
}

#[test]
fn an_action_routine_needs_a_dummy_only_for_a_parameter_that_is_passed() {
    let out = printed(
        "EXTERNAL ALONE, TOLD, NUMBER
        INTEGER V(2)
        DATA V /1, 44/
        CALL SYS$PUTMSG(V, ALONE)
        CALL SYS$PUTMSG(V, ALONE, 'APP', )
        CALL SYS$PUTMSG(V, TOLD, , 'log: ')
        CALL SYS$PUTMSG(V, NUMBER, , %VAL(0))
        END
        FUNCTION NUMBER(LINE, N)
        CHARACTER*(*) LINE
        PRINT '(I0,1X,A)', LOC(N), LINE
        NUMBER = 0
        END
        INTEGER FUNCTION ALONE(LINE)
        CHARACTER*(*) LINE
        PRINT '(3A)', '[', LINE, ']'
        ALONE = 0
        END
        INTEGER FUNCTION TOLD(LINE, HEAD)
        CHARACTER*(*) LINE, HEAD
        PRINT '(2A)', HEAD, LINE
        TOLD = 0",
    );
    let line = "%SYSTEM-F-ABORT, abort";
    assert_eq!(out, format!("[{line}]\n[%APP-F-ABORT, abort]\nlog: {line}\n0 {line}\n"));
}

#[test]
fn each_way_to_end_has_its_message_and_its_exit_status() {
    for (call, status, out) in [
        ("SYS$EXIT", 0, ""),
        ("SYS$EXIT()", 0, ""),
        ("SYS$EXIT(%VAL(1))", 0, ""),
        ("SYS$EXIT(%VAL(1537))", 0, ""),
        ("SYS$EXIT(DOCK_LATE)", 1, "%DOCK-W-LATE, ship !UL is late\n"),
        ("SYS$EXIT(%VAL(98962))", 2, "%RMS-E-FNF, file not found\n"),
        ("SYS$EXIT(%VAL(268435500))", 4, ""),
        ("LIB$STOP(DOCK_LATE, %VAL(1), %VAL(3))", 4, "%DOCK-F-LATE, ship 3 is late\n"),
    ] {
        let source = program(&format!("EXTERNAL DOCK_LATE\nCALL {call}\nPRINT *, 'not reached'"));
        assert_eq!(Port::new().ported("main.for", &source, &[]).exits(status).out, out, "{call}");
    }
}

#[test]
fn the_acms_fields_may_be_left_out() {
    let out = printed(
        "CHARACTER LEVEL, LINE*24
        CALL MSGD_ACMS_STATUS(%VAL(44), LEVEL, , LINE)
        PRINT '(3A)', LEVEL, LINE, '|'",
    );
    assert_eq!(out, "F%SYSTEM-F-ABORT, abort  |\n");
}

#[test]
fn a_real_that_is_passed_by_value_is_refused_aloud() {
    let source = program("STATUS = 20\nCALL SYS$EXIT(%VAL(STATUS))");
    let out = Port::new().ported("main.for", &source, &[]).exits(4).out;
    assert!(out.starts_with("msgd: ") && out.contains("Declare that variable INTEGER"), "{out}");
}

#[test]
fn a_programs_own_routine_of_the_same_name_keeps_its_calls() {
    let out = printed(
        "INTEGER SYS$FAO(2)
        DATA SYS$FAO /5, 6/
        SYS$GETMSG(I) = I + 1
        CALL LIB$SIGNAL(SYS$FAO(2), INT(SYS$GETMSG(1)))
        CALL LIB$PUT_OUTPUT('ours')
        END
        SUBROUTINE LIB$SIGNAL(I, J)
        PRINT '(I0)', I, J",
    );
    assert_eq!(out, "6\n2\nours\n");
}

#[test]
fn a_program_that_was_not_rewritten_survives_stale_registers() {
    let port = Port::new();
    let source = program(&format!(
        "INCLUDE '($SYSSRVNAM)'
        EXTERNAL DOCK_SHUT, DOCK_LATE
        INTEGER V(4)
        INTEGER*2 N
        CHARACTER*5000 LINE
        {STIR}
        CALL LIB$SIGNAL(DOCK_SHUT)
        V = [3, INT(LOC(DOCK_LATE)), 1, 8]
        CALL STIR(V, V, V, V, %VAL(3))
        I = SYS$PUTMSG(V)
        {STIR}
        I = SYS$GETMSG(%VAL(44), N, LINE, %VAL(1))
        PRINT '(A)', LINE(1:N)
        {STIR}
        I = SYS$GETMSG(%VAL(44), N, LINE(1:132))
        PRINT '(A)', LINE(1:N)
        {STIR}
        CALL LIB$SYS_GETMSG(20, N, LINE)
        PRINT '(A)', LINE(1:N)
        CALL LIB$PUT_OUTPUT('plain')
        N = LIB$MATCH_COND(44, 20, 44)
        CALL SYS$EXIT(%VAL(1))
        {STIRRER}"
    ));
    port.site.save("main.for", source);
    let out = port.outcome("main.for", &[]).success();
    let expected = "%DOCK-W-SHUT, berth !AS is shut\n%DOCK-W-LATE, ship 8 is late\nabort\n\
                    %SYSTEM-F-ABORT, abort\n\
                    %SYSTEM-F-BADPARAM, bad parameter value\nplain\nmsgd: LIB$MATCH_COND cannot tell";
    assert!(out.starts_with(expected), "{out}");
}

/// The sample is never written again.
#[test]
fn a_source_with_version_1_of_the_calls_still_works() {
    let port = Port::new();
    port.site.save("v1.for", include_str!("files/v1.for"));
    let expected = "%DOCK-W-SHUT, berth east is shut\n-SYSTEM-F-ABORT, abort\n1 2\n";
    assert_eq!(port.outcome("v1.for", &[]).success(), expected);
}
