use msgd_tests::{Run, built, project_dir};

use crate::depot::Depot;

const OWN: &str = ".FACILITY DEPOT,7/PREFIX=DEP_\n.BASE 2\nCLOSED <shut>/ERROR\n";

#[test]
fn a_c_program_uses_the_whole_api() {
    let depot = Depot::new();
    depot.compile("own.msg", OWN);
    assert_eq!(depot.build("native.c").run().success(), "Fire in bay 2\n");
}

#[test]
fn the_static_library_does_the_same() {
    let depot = Depot::new();
    depot.compile("own.msg", OWN);
    depot.compiler("native.c").arg(built("libmsgd.a")).args(["-ldl", "-lm"]).run().success();
    let outcome = depot.command("./program").env_remove("LD_LIBRARY_PATH").run();
    assert_eq!(outcome.success(), "Fire in bay 2\n");
}

#[test]
fn a_cpp_program_passes_its_own_types() {
    assert_eq!(
        Depot::new().build("native.cpp").run().success(),
        "%DEPOT-F-FIRE, fire in bay 1\n%DEPOT-E-SHORT, only 4 of bolts left\n"
    );
}

#[test]
fn the_example_prints_its_messages() {
    let depot = Depot::new();
    let examples = project_dir().join("examples");
    let orders =
        std::fs::read(examples.join("catalogs/orders.msg")).expect("the example's catalog");
    depot.site.save("catalogs/orders.msg", orders);
    depot.site.wait_for(&depot.site.client(), "ORD_BANNER", "the order desk is open");
    assert_eq!(
        depot.build(&examples.join("orders.c").to_string_lossy()).run().success(),
        "the order desk is open\n%ORDERS-W-LOWSTOCK, only 3 units of rope left\n"
    );
}

#[test]
fn times_follow_tzset_and_neither_a_damaged_zone_nor_a_changing_environment_does_harm() {
    Depot::new().build("zone_changes.c").run().success();
}

#[test]
fn times_are_shown_as_the_c_library_shows_them_in_every_zone() {
    let table = std::fs::read_to_string("/usr/share/zoneinfo/zone1970.tab").expect("tzdata");
    let zones = table.lines().filter(|line| !line.starts_with('#'));
    let others = [
        "",
        "No/Such",
        ":Europe/Dublin",
        "/usr/share/zoneinfo/Asia/Tehran",
        "JST-9",
        "<+0545>-5:45",
        "CET-1CEST,M3.5.0,M10.5.0/3",
        "AAA3BBB1:30,J60/-1,300/26:10:05",
        "NZST-12NZDT,M9.5.0,M4.1.0/3",
        "AAA+5BBB,J59,M12.5.6",
        "AAA99",
    ];
    let depot = Depot::new();
    let mut program = depot.build("zones.c").command("./program");
    program.args(zones.filter_map(|line| line.split('\t').nth(2))).args(others).run().success();
}
