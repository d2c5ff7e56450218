use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, chown};

use msgd_tests::{Run, Tmpfs, built, in_own_mounts, needs_root, tool};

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

#[test]
fn fault_14_a_set_user_id_program_reads_only_the_systems_time_zones() {
    needs_root("to make a program that is set-user-ID to another account");
    in_own_mounts(|| {
        let depot = Depot::new();
        depot.compiler("offset.c").arg(built("libmsgd.a")).args(["-ldl", "-lm"]).run().success();
        // The scratch directory's own file system may ignore set-user-ID.
        let (directory, program) = (depot.site.path("bin"), depot.site.path("bin/program"));
        fs::create_dir(&directory).unwrap();
        let _mount = Tmpfs::mount(&directory, 128 << 20);
        fs::copy(depot.site.path("program"), &program).unwrap();
        let own = depot.site.save("own", fs::read("/usr/share/zoneinfo/Asia/Kolkata").unwrap());
        let own = own.to_str().unwrap();
        let zones =
            ["Asia/Kolkata", "/usr/share/zoneinfo/Asia/Kolkata", own, &format!("../../..{own}")];
        let offsets = || zones.map(|zone| depot.site.command(&program).arg(zone).run().success());
        assert_eq!(offsets(), ["330"; 4]);
        chown(&program, Some(65_534), None).unwrap();
        fs::set_permissions(&program, Permissions::from_mode(0o4755)).unwrap();
        assert_eq!(offsets(), ["330", "330", "0", "0"]);
    });
}
