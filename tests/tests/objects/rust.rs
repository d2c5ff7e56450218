//! Generated Rust, and the helper for `build.rs`.

use crate::constants::{assert_prints, each, identifiers, save_odd_source};
use crate::*;

/// The command that compiles `file` with one of the workspace's libraries.
fn rustc(site: &Site, file: &str, library: &str) -> Outcome {
    let mut command = site.command(tool("rustc").get_program());
    command.args(["--edition", "2024", "-Dwarnings", file]).env("OUT_DIR", site.path(""));
    command.arg(format!("--extern={library}={}", built(&format!("lib{library}.rlib")).display()));
    command.arg(format!("-Ldependency={}", built("deps").display())).run()
}

/// Runs a build script as cargo does.
fn build_script(site: &Site, calls: &str) -> Outcome {
    let body = format!("use msgd_build::*;\nfn main() -> Result<(), Error> {{ {calls} }}");
    site.save("build.rs", body);
    rustc(site, "build.rs", "msgd_build").success();
    site.command(site.path("build")).env("OUT_DIR", site.path("")).run()
}

fn program(site: &Site, module: &str, body: &str) -> Outcome {
    let source = format!(
        "#![forbid(unsafe_code)]
         mod messages {{ include!(concat!(env!(\"OUT_DIR\"), \"/{module}.rs\")); }}
         use messages::*;
         fn main() {{ let client = &msgd_client::Client::open(); {body} }}"
    );
    site.save("main.rs", source);
    rustc(site, "main.rs", "msgd_client")
}

#[test]
fn typed_functions_give_the_fallback_and_then_the_reordered_live_text() {
    let site = workshop();
    let told = build_script(&site, r#"Messages::new("depot.msg").generate()"#).success();
    assert_eq!(told, "cargo::rerun-if-changed=depot.msg\n");
    let body = r#"println!("{}\n{}", dep_nobay(client, "B7"), dep_closed(client));
                  println!("{}", dep_low(client, 3));
                  assert_eq!(client.format(DEP_LOW, msgd_client::args![3]), dep_low(client, 3u8).to_string());"#;
    program(&site, "depot", body).success();
    assert_eq!(run(&site, "./main"), FIRST_LINES);
    site.save("catalogs/depot.msg", REORDERED);
    let _daemon = site.start();
    assert_eq!(run(&site, "./main"), LATER_LINES);
}

#[test]
fn a_wrong_argument_is_a_compile_error() {
    let site = workshop();
    run(&site, "msgctl symbols --as rust --table -o depot.rs depot");
    let body = r#"drop((dep_nobay(client, 7), dep_low(client, "3"), dep_low(client, 3u64)));
                  drop((dep_closed(client, 1), dep_low(client)));"#;
    let errors = program(&site, "depot", body).exits(1).err;
    for expected in [
        "this message takes a string here, not `{integer}`",
        "this message takes an integer of up to 32 bits here, not `&str`",
        "this message takes an integer of up to 32 bits here, not `u64`",
        "takes 1 argument but 2 arguments were supplied",
        "takes 2 arguments but 1 argument was supplied",
    ] {
        assert!(errors.contains(expected), "no {expected:?} in {errors}");
    }
}

#[test]
fn every_sort_of_directive_and_source_has_a_function_that_fills_it() {
    let site = Site::new();
    let vms = ".FACILITY V,1\n.SEVERITY ERROR\nALL <!AD !@UQ !+!2(SW) !#*-!-!UL>\nMANY <!#(2UL)>\n";
    site.save("all.msg", vms);
    site.save("all.m", "$set 1\n7 %2$.1f %1$s %3$c %4$ld\n");
    site.save("all.mpe", "$SET 3\n4 !2 then !1\n");
    for (source, call, line) in [
        ("all.msg", r#"v_all(client, "ab", 1u64 << 40, 0, -1, 2, 3)"#, "ab 1099511627776 -12 ---3"),
        ("all.msg", "v_many(client, &msgd_client::args![2, 8, 9])", " 8 9"),
        ("all.m", r#"set1_message7(client, "a", 0.5, 'c', -4i64)"#, "0.5 a c -4"),
        ("all.mpe", r#"set3_message4(client, "a", 2)"#, "2 then a"),
    ] {
        run(&site, &format!("msgctl symbols --as rust --table -o all.rs {source}"));
        program(&site, "all", &format!("print!(\"{{}}\", {call});")).success();
        let printed = run(&site, "./main");
        assert_eq!(printed.split_once(", ").map_or(&*printed, |(_, text)| text), line);
    }
}

#[test]
fn a_build_script_shows_warnings_and_fails_on_an_error() {
    let site = workshop();
    site.save("long.msg", ".FACILITY OVERLONGNAME,2\nGO <unheard words> /SUCCESS\n");
    site.save("bad.msg", DEPOT.replace("closed>", "closed"));
    let calls = r#"Messages::new("long.msg").file_name("other").no_fallback().generate()?;
                   Messages::new("bad.msg").generate()"#;
    let outcome = build_script(&site, calls).exits(1);
    assert!(outcome.out.contains("cargo::warning=warning: "), "{}", outcome.out);
    assert!(outcome.err.contains("bad.msg:6") && !site.path("bad.rs").exists(), "{}", outcome.err);

    program(&site, "long", r#"print!("{}", overlongname_go(client));"#).success();
    assert!(run(&site, "./main").contains("NOMSG"));
    site.save("catalogs/other.msg", ".FACILITY OVERLONGNAME,9\nGO <go on> /SUCCESS\n");
    let _daemon = site.start();
    assert_eq!(run(&site, "./main"), "%OVERLONGNAME-S-GO, go on");
}

#[test]
fn rust_takes_any_name_and_text() {
    let site = Site::new();
    let values = save_odd_source(&site);
    let names = identifiers(&site, "--as rust odd", "odd.rs", "\n    pub const ");
    let body = each(&names, |name| format!("println!(\"{{}}\", odd::{name});"));
    site.save("main.rs", format!("mod odd;\nfn main() {{ {body} }}"));
    assert_prints(&site, "rustc -Dwarnings main.rs", "./main", &values);

    run(&site, "msgctl symbols --as rust --table -o odd.rs odd");
    let body = r#"link().unwrap(); print!("{} {}", loop_(client), m_m2a_b(client));"#;
    program(&site, "odd", body).success();
    assert_eq!(run(&site, "./main"), "%BARE-E-OOP, a %ODD-E-M2A$_B, ends in a backslash \\");
}
