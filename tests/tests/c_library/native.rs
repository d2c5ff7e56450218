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
