use msgd_tests::Run;

use crate::depot::Depot;

#[test]
fn the_openvms_routines_work_from_c() {
    let depot = Depot::configured("held_changes = 'publish'");
    assert_eq!(depot.build("openvms.c").run().success(), "");
}

const SIGNALLED: &str = "\
%DEPOT-E-SHORT, only 3 of nuts left
-SYSTEM-F-ABORT, abort
%DEPOT-E-SHORT, only 4 of nuts left
%DEPOT-I-TWOLINE, first
second
-SYSTEM-F-BADPARAM, bad parameter value
";

#[test]
fn a_signal_goes_to_both_streams_once_and_a_fatal_one_exits() {
    let depot = Depot::new();
    let errors = format!("{SIGNALLED}%DEPOT-F-FIRE, fire in bay 9\n");
    let all = format!("before\n%DEPOT-S-DONE, all done\n{errors}");
    let apart = depot.build("signal.c").run().exits(4);
    assert_eq!((&apart.out, &apart.err), (&all, &errors));
    assert_eq!(depot.command("sh").args(["-c", "./program 2>&1"]).run().exits(4).out, all);

    let stopped = depot.command("./program").arg("stop").run().exits(4);
    assert_eq!(stopped.err, format!("{SIGNALLED}%DEPOT-F-CLOSED, the depot is closed\n"));
    let silenced = depot.command("./program").env("MSGD_FIELDS", "none").run().exits(4);
    assert_eq!((&*silenced.out, &*silenced.err), ("before\n", ""));
}

#[test]
fn the_openvms_routines_work_from_fortran() {
    let depot = Depot::new();
    let expected = "\
%DEPOT-E-SHORT, only 3 of nuts left
%DEPOT-E-CLOSED, the depot is closed
%DEPOT-E-SHORT, only !UL of !AS left
%DEPOT-E-MOVE, moved bolts from A to yar
%DEPOT-I-MANY, a 1 bb 2 ccc 3  4 eeeee
1 2 only !UL of !AS left
1 only 5 of pins left
1 ab/defg
T
1 7+8
T %SYSTEM-F
42 %APP-E-CLOSED, the depot is closed
42 -SYSTEM-F-ABORT, abort
%DEPOT-E-CLOSED, the depot is closed
-SYSTEM-F-ABORT, abort
3 0
EB%DEPOT-E-CLOSED, the depot is closed  |
%DEPOT-F-CLOSED, the depot is closed
";
    assert_eq!(depot.build("openvms.f").run().exits(4).out, expected);

    // This translation passes over a string, which still has its hidden length.
    let german = depot.command("./program").env("MSGD_LANGUAGE", "de").run().exits(4);
    assert_eq!(german.out.lines().nth(3), Some("%DEPOT-E-MOVE, ab A nach yar"));
}

#[test]
fn the_openvms_routines_work_from_cobol() {
    let depot = Depot::new();
    let expected = "\
%DEPOT-E-SHORT, only 3 of nuts left
-DEPOT-E-CLOSED, the depot is closed
%DEPOT-E-SHORT, only !UL of !AS left
%DEPOT-E-SHORT, only 4 of nut left
0001 %DEPOT-E-CLOSED, the depot is closed
0001 abort
0001 5 nuts 6 7 end
0001 %DEPOT-E-CLOSED, the depot is closed
0002
%APP-E-CLOSED, the depot is closed
EB%DEPOT-E-CLOSED, the depot is closed  |
%DEPOT-F-CLOSED, the depot is closed
";
    let outcome = depot.build("openvms.cob").command("./program").run().exits(4);
    assert_eq!(outcome.out, expected);
    assert!(!outcome.err.contains("libcob"), "{}", outcome.err);

    // GnuCOBOL's default is to find each routine by name when it is called.
    let mut cobc = depot.compiler("openvms.cob");
    cobc.args(["-fno-static-call", "-Q", "-Wl,--no-as-needed", "-L"]).arg(msgd_tests::built(""));
    cobc.arg("-lmsgd").run().success();
    assert_eq!(depot.command("./program").run().exits(4).out, expected);
}

#[test]
fn the_mpe_intrinsics_work_from_c() {
    let depot = Depot::new();
    depot.compile("ledger.mpe", "$SET 1\n1 FROM A FILE\n");
    assert_eq!(depot.build("mpe.c").run().success(), "LEDGER IS CLOSED\nTAPE IS HELD BY ANN\n");
}

#[test]
fn the_mpe_intrinsics_work_from_cobol() {
    let outcome = Depot::new().build("mpe.cob").command("./program").run().exits(0);
    assert_eq!(outcome.out, "ANN HÄLT TAPE\n<!1?> HÄLT <!2?>\nLEDGER IS CLOSED\n04\n00\n");
    assert_eq!(outcome.err, "");
}

#[test]
fn get_message_works_from_c() {
    assert_eq!(Depot::new().build("acmsxp.c").run().success(), "");
}

#[test]
fn a_cancelled_thread_ends_after_the_call_and_does_not_abort_the_program() {
    let depot = Depot::new();
    let outcome = depot.build("threads.c").command("./program").run();
    assert_eq!(outcome.success(), "%DEPOT-S-DONE, all done\n");
}

#[test]
fn a_child_of_fork_can_open_and_close_mpe_catalogs_that_other_threads_were_reading() {
    let depot = Depot::new();
    depot.build("threads.c").command("./program").arg("fork").run().success();
}

#[test]
fn a_child_of_fork_needs_no_lock_that_another_thread_could_have_held() {
    let depot = Depot::new();
    let mut compiler = depot.compiler("locks.c");
    compiler
        .args(["-rdynamic", "-L"])
        .arg(msgd_tests::built(""))
        .args(["-lmsgd", "-ldl"])
        .run()
        .success();
    depot.command("./program").env("TZ", "Europe/Berlin").run().success();
}
