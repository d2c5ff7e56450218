//! INCLUDE lines, and the layouts of whole files.

use crate::port::{Port, program};

#[test]
fn a_module_is_found_however_openvms_spells_it() {
    let port = Port::new();
    let unit = |(number, include)| {
        format!("      SUBROUTINE S{number}\n{include}\n      PRINT '(I0)', SS$_ABORT\n      END\n")
    };
    let includes = [
        "      include '($ssdef)'",
        "\tINCLUDE \"($SsDef)/NOLIST\" ! why",
        "      IN CLUDE '( $SSDEF ) /list'",
        "include '($ssdef)/nol'",
        "      INCLUDE 'SYS$LIBRARY:FORSYSDEF.TLB($SSDEF)/NOLIST'                SEQ00010",
        "      INCLUDE\nC why\n     1 'sys$library:forsysdef($ssdef)'",
    ];
    let calls: String = (0..includes.len()).map(|number| format!("CALL S{number}\n")).collect();
    let source = includes.into_iter().enumerate().map(unit).collect::<String>() + &program(&calls);
    assert_eq!(port.ported("main.for", &source, &[]).success(), "44\n".repeat(includes.len()));
}

#[test]
fn an_included_file_comes_in_rewritten_only_if_it_needs_to() {
    let port = Port::new();
    port.site.save("plain.inc", "      INTEGER I\n");
    port.site.save("outer.inc", "      INCLUDE 'inner.inc'");
    port.site.save("inner.inc", "      include '($ssdef)/nolist'\n");
    port.site.save("fail.inc", "      CALL LIB$SIGNAL(%VAL(SS$_BUFFEROVF), %VAL(SS$_ABORT))\n");
    let source = program("INCLUDE 'plain.inc'\nINCLUDE 'outer.inc'\nINCLUDE 'fail.inc'");
    let expected = "%SYSTEM-S-BUFFEROVF, output buffer overflow\n-SYSTEM-F-ABORT, abort\n";
    assert_eq!(port.ported("main.for", &source, &[]).success(), expected);
    assert!(port.rewritten("main.for").contains("\n      INCLUDE 'plain.inc'\n"));

    port.site.save("fail.inc", "\n      CALL LIB$STOP(%VAL(20))\n      I = )\n");
    port.rewrite("main.for", &source.replace("END", "I = (\n      END"), &[]).success();
    let said = port.compile("out/main.for", &[]).exits(1).err;
    assert!(said.contains("fail.inc:3:") && said.contains("main.for:4:"), "{said}");
}

#[test]
fn a_file_that_includes_itself_is_left_to_the_compiler() {
    let source = program("INCLUDE 'main.for'\nINCLUDE './main.for'\nINCLUDE 'out/../main.for'");
    let port = Port::new();
    port.rewrite("main.for", &source, &[]).success();
    assert_eq!(port.rewritten("main.for"), format!("# 1 \"main.for\"\n{source}"));
}

#[test]
fn extended_source_is_recognised_or_can_be_named() {
    let port = Port::new();
    let long = format!("CALL LIB$PUT_OUTPUT('{}')", "long ".repeat(20));
    let flag = ["-ffixed-line-length-132"];
    assert_eq!(
        port.ported("main.for", &program(&long), &flag).success(),
        "long ".repeat(20) + "\n"
    );

    let late = program(&format!("{:70}CALL SYS$EXIT(%VAL(44))", "IF (.TRUE.)"));
    assert_eq!(port.rewrite("main.for", &late, &["--line-length", "132"]).exits(0).err, "");
    assert!(port.rewritten("main.for").contains("MSGD_"));
    assert_eq!(port.outcome("out/main.for", &flag).exits(4).out, "%SYSTEM-F-ABORT, abort\n");
}

#[test]
fn a_debugging_line_stays_one() {
    let port = Port::new();
    let source = "D     CALL LIB$PUT_OUTPUT('debugging'\nD    & )\n      CALL LIB$PUT_OUTPUT('always')\n      END\n";
    assert_eq!(
        port.ported("main.for", source, &["-fd-lines-as-code"]).success(),
        "debugging\nalways\n"
    );
    assert_eq!(port.outcome("out/main.for", &["-fd-lines-as-comments"]).success(), "always\n");
}

#[test]
fn a_file_from_windows_and_one_in_another_character_set_keep_their_bytes() {
    let port = Port::new();
    let source =
        "\u{FEFF}".to_owned() + &program("CALL LIB$PUT_OUTPUT('größe')").replace('\n', "\r\n");
    assert_eq!(port.ported("main.for", &source, &[]).success(), "größe\n");

    let source = b"C     gr\xF6\xDFe\r\n      PRINT *, '\xE9'\r\n      END";
    port.site.save("old.for", source);
    port.site.msgctl(["fortran", "-o", "out/old.for", "old.for"]).success();
    let written = std::fs::read(port.site.path("out/old.for")).unwrap();
    assert_eq!(written, [b"# 1 \"old.for\"\n", &source[..]].concat());
}

#[test]
fn the_form_can_be_named_and_a_second_pass_changes_no_call() {
    let port = Port::new();
    port.rewrite("main.txt", "call lib$put_output('free'); end\n", &["--form", "free"]).success();
    let once = port.rewritten("main.txt");
    assert_eq!(port.ported("again.f90", &once, &[]).success(), "free\n");
    assert_eq!(port.rewritten("again.f90"), format!("# 1 \"again.f90\"\n{once}"));
}
