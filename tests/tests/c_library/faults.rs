use msgd_tests::{Run, built, tool};

use crate::depot::Depot;

#[test]
fn fault_04_threads_hold_text_across_region_changes() {
    let depot = Depot::configured("region_spare_kib = 4");
    assert_eq!(depot.build("hold.c").run().success(), "");
}

#[test]
fn fault_16_a_thread_ends_after_the_library_is_closed() {
    let depot = Depot::new();
    depot.compiler("unload.c").arg("-ldl").run().success();
    let outcome = depot.valgrind().arg("./program").arg(built("libmsgd.so")).run();
    assert_eq!(outcome.success(), "resident\n");
}

/// `libmsgd.so` stays in memory, but a plug-in that has the static library within it does not.
#[test]
fn fault_16_a_thread_ends_after_a_plug_in_with_the_static_library_is_unloaded() {
    let depot = Depot::new();
    let used = ["open", "text", "format_array", "close", "acms_status"];
    let mut link = tool("gcc");
    link.args(["-shared", "-o"]).arg(depot.site.path("plugin.so"));
    link.args(used.map(|name| format!("-Wl,-u,msgd_{name}")));
    link.arg(built("libmsgd.a")).run().success();
    depot.compiler("unload.c").arg("-ldl").run().success();
    assert_eq!(depot.command("./program").arg("./plugin.so").run().success(), "unloaded\n");
}
