//! Programs that are linked once, and print the right text from then on.

use msgd_tests::{Daemon, wait_until};

use crate::*;

pub const GFORTRAN: &str = "gfortran -fdollar-ok -fallow-argument-mismatch";

/// Saves a change that renumbers the served catalog, and has it published.
fn replace(site: &Site, daemon: &Daemon, source: &str, closed: &str) {
    let holds = || daemon.log().matches("held").count();
    let before = holds();
    site.save("catalogs/depot.msg", source);
    wait_until("the change is held", || holds() > before);
    wait_until("the change is accepted", || {
        site.msgctl(["accept", "depot"]);
        site.client().pin().text("DEP_CLOSED") == Some(closed)
    });
}

fn serving_depot(site: &Site) -> Daemon {
    site.save("catalogs/depot.msg", DEPOT);
    site.start()
}

#[test]
fn fortran_externals_print_linked_text_with_no_daemon() {
    let site = workshop();
    run(&site, &format!("msgctl compile depot\n{GFORTRAN} externals.for depot.o -lmsgd"));
    assert!(run(&site, "readelf -h a.out").contains("Position-Independent Executable"));
    assert_eq!(lines_of(&site, "./a.out"), FIRST_LINES);
}

/// `LIB$SIGNAL` writes to both streams when they differ.
fn lines_of(site: &Site, program: &str) -> String {
    attempt(site, program).success()
}

#[test]
fn fortran_with_a_pointer_object_prints_the_latest_edit() {
    let site = workshop();
    let _daemon = serving_depot(&site);
    run(&site, "msgctl compile --file-name DEPOT -o pointer depot");
    run(&site, &format!("{GFORTRAN} externals.for pointer.o -lmsgd"));
    assert!(!String::from_utf8_lossy(&read(&site, "a.out")).contains("is closed"));
    assert_eq!(lines_of(&site, "./a.out"), FIRST_LINES);

    site.save("catalogs/depot.msg", DEPOT.replace("is closed", "is shut"));
    site.wait_for(&site.client(), "DEP_CLOSED", "the depot is shut");
    assert_eq!(lines_of(&site, "./a.out"), FIRST_LINES.replace("is closed", "is shut"));
}

#[test]
fn old_programs_in_every_language_follow_inserted_and_reordered_messages() {
    let site = workshop();
    let daemon = serving_depot(&site);
    let build = format!(
        "msgctl compile --file-name depot depot
         msgctl symbols --as c -o depot.h depot
         msgctl symbols --as fortran --dollars -o depot.inc depot
         msgctl symbols --as cobol -o depot.cpy depot
         gcc {WARNINGS} -o c header.c depot.o -lmsgd
         gcc {WARNINGS} -o addresses -fPIC addresses.c depot.o -lmsgd
         g++ {WARNINGS} -o c++ header.c depot.o -lmsgd
         {GFORTRAN} -o externals externals.for depot.o -lmsgd
         {GFORTRAN} -o included included.for depot.o -lmsgd
         cobc -x -o cobol copybook.cob depot.o -lmsgd
         msgctl symbols --as c --file-name depot -o depot.h depot
         gcc {WARNINGS} -std=c11 -pedantic -o c-table header.c -lmsgd
         g++ {WARNINGS} -o c++-table header.c -lmsgd"
    );
    run(&site, &build);
    let programs = "./c ./addresses ./c++ ./externals ./included ./cobol ./c-table ./c++-table";
    for program in programs.split(' ') {
        assert_eq!(lines_of(&site, program), FIRST_LINES, "{program}");
    }
    replace(&site, &daemon, REORDERED, "come back tomorrow");
    for program in programs.split(' ') {
        assert_eq!(lines_of(&site, program), LATER_LINES, "{program}");
    }
}

#[test]
fn a_message_that_is_gone_or_takes_other_arguments_gives_the_fallback_or_nomsg() {
    let site = workshop();
    // FLOOD has the code that NOBAY had, and the same arguments.
    let changed = ".FACILITY DEPOT,12 /PREFIX=DEP_\n.SEVERITY ERROR\nFLOOD <!AS is flooded>/FAO=1\n\
                   LOW <!AS is low>/FAO=1/WARNING\nCLOSED <come back tomorrow>\n";
    site.save("catalogs/depot.msg", changed);
    let _daemon = site.start();
    let printed = |flags: &str| {
        run(&site, &format!("msgctl compile --file-name depot {flags} depot"));
        run(&site, "gcc -fPIC addresses.c depot.o -lmsgd\n./a.out")
    };
    let expected = FIRST_LINES.replace("the depot is closed", "come back tomorrow");
    assert_eq!(printed("--fallback"), expected);
    assert_eq!(
        printed(""),
        "%DEPOT-E-NOMSG, Message number 080C800A\n%DEPOT-E-CLOSED, come back tomorrow\n\
         %DEPOT-W-NOMSG, Message number 080C8018\n"
    );
}

#[test]
fn linked_text_comes_before_served_text() {
    let site = workshop();
    site.save("catalogs/depot.msg", REORDERED);
    let _daemon = site.start();
    let build = "msgctl symbols --as c --table -o depot.h depot\ngcc header.c -lmsgd\n./a.out";
    assert_eq!(run(&site, build), FIRST_LINES);
}

#[test]
fn a_pointer_to_a_file_reads_its_newest_version_and_falls_back_without_it() {
    let site = workshop();
    run(&site, "msgctl compile --file-name ./words --fallback depot");
    assert_eq!(run(&site, "gcc -fPIC addresses.c depot.o -lmsgd\n./a.out"), FIRST_LINES);
    site.save("later.msg", REORDERED);
    assert_eq!(run(&site, "msgctl compile --no-symbols -o words.msgc later\n./a.out"), LATER_LINES);
    site.save("words.msgc", &read(&site, "words.msgc")[..200]);
    assert_eq!(run(&site, "./a.out"), FIRST_LINES);
}

#[test]
fn linking_a_table_again_tries_again_for_the_file_that_it_points_to() {
    let site = workshop();
    site.save("retry.msg", ".FACILITY RETRY,1999\nLATE <from the file>/ERROR\n");
    let file = site.path("words.msgc");
    run(&site, &format!("msgctl compile --file-name {} retry", file.display()));
    run(&site, "objcopy -O binary -j .rodata.msgd retry.o table");
    let (table, client) = (read(&site, "table"), site.client());
    for _ in 0..2 {
        assert!(msgd_client::link(&table).unwrap_err().to_string().contains("words.msgc"));
        assert_eq!(client.pin().text("RETRY_LATE"), None);
    }
    run(&site, "msgctl compile --no-symbols -o words.msgc retry");
    msgd_client::link(&table).unwrap();
    assert_eq!(client.pin().text("RETRY_LATE"), Some("from the file"));
}

#[test]
fn a_linked_message_keeps_its_code_by_any_key_and_takes_over_from_what_was_remembered() {
    let site = workshop();
    let source = |statements| format!(".FACILITY KEEP,1998\n{statements}\n");
    site.save("keep.msg", source("IT <built>/ERROR"));
    site.save("catalogs/keep.msg", source("NEW <new>/ERROR\nIT <live>/WARNING"));
    run(
        &site,
        "msgctl compile --file-name keep keep\nobjcopy -O binary -j .rodata.msgd keep.o table",
    );
    let (_daemon, code) = (site.start(), msgd_client::Code(0x0FCE_800A));
    let client = site.client();
    let keys = [code.into(), "KEEP_IT".into(), msgd_client::Key::Number(code.id())];
    let lines = || keys.map(|key| client.format(key, msgd_client::args![]));
    assert_eq!(lines(), ["%KEEP-E-NEW, new", "%KEEP-W-IT, live", "%KEEP-E-NEW, new"]);
    msgd_client::link(&read(&site, "table")).unwrap();
    for _ in 0..2 {
        assert_eq!(lines(), ["%KEEP-E-IT, live"; 3]);
        assert_eq!(keys.map(|key| client.get(key).unwrap().code()), [Some(code); 3]);
    }
}

#[test]
fn symbols_and_text_can_come_from_two_objects() {
    let site = workshop();
    run(
        &site,
        "msgctl compile --no-text -o names depot\nmsgctl compile --no-symbols -o words depot",
    );
    assert_eq!(run(&site, "nm --undefined-only names.o").trim(), "w msgd_check_symbols");
    assert_eq!(run(&site, "nm --extern-only --format=just-symbols words.o"), "msgd_link\n");
    assert_eq!(run(&site, "gcc -fPIC addresses.c names.o words.o -lmsgd\n./a.out"), FIRST_LINES);
}

#[test]
fn the_object_links_in_every_usual_way_and_leaves_the_stack_unexecutable() {
    let site = workshop();
    run(&site, "msgctl compile depot\nar rc libdepot.a depot.o");
    for inputs in [
        "depot.o -no-pie",
        "depot.o -O2 -flto -Wl,--gc-sections,--as-needed -s",
        "depot.o -fuse-ld=gold -no-pie",
        "libdepot.a",
    ] {
        run(&site, &format!("gcc -fPIC -Wl,--fatal-warnings addresses.c {inputs} -lmsgd"));
        assert_eq!(run(&site, "./a.out"), FIRST_LINES, "{inputs}");
        let segments = run(&site, "readelf -lW a.out");
        assert!(segments.lines().any(|line| line.contains("GNU_STACK") && line.contains("RW ")));
    }
    let shared = "gcc -shared -o libdepot.so depot.o -lmsgd
                  gcc -fPIC addresses.c ./libdepot.so -lmsgd
                  ./a.out";
    assert_eq!(run(&site, shared), FIRST_LINES);
}

#[test]
fn an_aarch64_object_links_and_its_constructor_passes_the_whole_table() {
    let site = workshop();
    // A table above 64 KiB needs both halves of its size.
    let many: String = (0..2000).map(|n| format!("M{n} <message number {n}>\n")).collect();
    site.save("big.msg", format!(".FACILITY BIG,1\n.SEVERITY ERROR\n{many}"));
    site.save("link.s", ".globl msgd_link\n.type msgd_link,%function\nmsgd_link: ret\n");
    let build = "msgctl compile --target aarch64 big
                 aarch64-linux-gnu-as -o link.o link.s
                 aarch64-linux-gnu-ld --fatal-warnings -z noexecstack -e 0 -o big big.o link.o
                 aarch64-linux-gnu-nm --print-size big";
    let symbols = run(&site, build);
    let field = |name: &str, at: usize| {
        let row = symbols.lines().find(|row| row.ends_with(&format!(" {name}"))).expect(name);
        u64::from_str_radix(row.split(' ').nth(at).unwrap(), 16).unwrap()
    };
    assert_eq!([field("BIG_M0", 0), field("big_m0_", 0)], [0x0801_800A; 2]);
    let (table, size) = (field("msgd_table", 0), field("msgd_table", 1));
    assert!(size > 0xFFFF);
    let code = run(&site, "aarch64-linux-gnu-objdump -d big");
    for instruction in [
        format!("adrp\tx0, {:x} ", table & !0xFFF),
        format!("add\tx0, x0, #{:#x}\n", table & 0xFFF),
        format!("mov\tw1, #{:#x} ", size & 0xFFFF),
        format!("movk\tw1, #{:#x}, lsl #16", size >> 16),
        format!("b\t{:x} <msgd_link>", field("msgd_link", 0)),
    ] {
        assert!(code.contains(&instruction), "no {instruction} in {code}");
    }
    run(&site, "aarch64-linux-gnu-objcopy -O binary -j .init_array big entries");
    let entries = ["msgd_check_module", "msgd_link_table"].map(|name| field(name, 0).to_le_bytes());
    assert_eq!(read(&site, "entries"), entries.concat());
    assert!(run(&site, "aarch64-linux-gnu-readelf -n big.o").contains("BTI, PAC"));
}

#[test]
fn a_cut_or_altered_table_is_refused() {
    let site = workshop();
    run(&site, "msgctl compile depot\nobjcopy -O binary -j .rodata.msgd depot.o table");
    let mut table = read(&site, "table");
    assert!((0..table.len()).all(|len| msgd_client::link(&table[..len]).is_err()));
    let text = table.windows(6).position(|bytes| bytes == b"closed").unwrap();
    table[text] = b'C';
    assert!(msgd_client::link(&table).unwrap_err().to_string().contains("checksum"));
}
