//! Storms of saves, and more than the daemon will take.

use std::fs::{self, File};
use std::time::Instant;

use msgd_tests::{Process, Site, openvms, saying};

use crate::text;

/// The log's limits are for each period of 10 s.
fn periods(since: Instant) -> usize {
    since.elapsed().as_secs() as usize / 10 + 1
}

#[test]
fn a_storm_of_saves_neither_starves_other_catalogs_nor_floods_the_log() {
    let site = Site::new();
    let storm = |text: &str| openvms("STORM", 2, &[("A", text)]);
    site.save("overrides/storm.msg", storm("calm"));
    let (daemon, client, start) = (site.start(), site.client(), Instant::now());
    std::thread::scope(|scope| {
        let quiet = scope.spawn(|| {
            daemon.wait_for_log("storm keeps changing");
            for words in (0..10).map(|count| count.to_string()) {
                site.save("catalogs/app.msg", saying(&words));
                site.wait_for(&client, "APP_HELLO", &words);
            }
        });
        for count in (0..).take_while(|&count| count < 1000 || !quiet.is_finished()) {
            let source = [storm(&count.to_string()), storm("held !AS"), ".FACILITY".to_owned()];
            match count % 2 {
                0 => _ = site.save("overrides/storm.msg", &source[count % 3]),
                _ => fs::write(site.path("overrides/storm.msg"), &source[count % 3]).unwrap(),
            }
        }
    });
    site.save("overrides/storm.msg", storm("over"));
    site.wait_for(&client, "STORM_A", "over");
    let log = daemon.log();
    assert_eq!(log.matches("app: published").count(), 10);
    assert!(log.lines().count() <= 11 + 50 * periods(start), "{log}");
}

#[test]
fn a_storm_of_new_names_does_not_flood_the_log() {
    let site = Site::new();
    let (daemon, start) = (site.start(), Instant::now());
    (0..1000).for_each(|count| _ = site.save(&format!("staged/c{count}.msg"), ".FACILITY"));
    fs::rename(site.path("staged"), site.path("catalogs/new")).unwrap();
    site.wait_for_state("c999", "broken");
    assert!(daemon.log().contains("many catalogs are changing"));
    assert!(daemon.log().lines().count() <= 1 + 410 * periods(start));
}

#[test]
fn directories_are_followed_sixteen_deep() {
    let site = Site::new();
    let deepest = format!("catalogs/{}", "d/".repeat(15));
    site.save(&format!("{deepest}app.msg"), saying("deep"));
    site.save(&format!("{deepest}d/other.msg"), openvms("OTHER", 2, &[("A", "too deep")]));
    let _daemon = site.start();
    site.wait_for_problem("past the limit of 16 levels of directories");
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "deep");
    assert_eq!(text(&site.client(), "OTHER_A"), None);
}

/// Moves a crowd in ahead of a served catalog, which must stay in service and watched, and out again.
fn crowd_out(limit: &str, make: impl Fn(std::path::PathBuf)) {
    let site = Site::new();
    site.save("catalogs/z/app.msg", saying("first"));
    let gone = site.save("overrides/gone.msg", openvms("GONE", 2, &[("A", "there")]));
    let (_daemon, client) = (site.start(), site.client());
    fs::create_dir(site.path("staged")).unwrap();
    (0..10_001).for_each(|count| make(site.path(format!("staged/c{count}"))));
    fs::rename(site.path("staged"), site.path("catalogs/crowd")).unwrap();
    site.wait_for_problem(limit);
    assert_eq!(site.status()["problems"].as_array().unwrap().len(), 1);

    // Once this one's grace is over, so would be the other's.
    fs::remove_file(gone).unwrap();
    msgd_tests::wait_until("it is withdrawn", || text(&client, "GONE_A").is_none());
    assert_eq!(text(&client, "APP_HELLO").as_deref(), Some("first"));
    site.save("catalogs/z/app.msg", saying("edited"));
    site.wait_for(&client, "APP_HELLO", "edited");
    fs::rename(site.path("catalogs/crowd"), site.path("staged")).unwrap();
    site.save("catalogs/z/app.msg", saying("second"));
    site.wait_for(&client, "APP_HELLO", "second");
}

#[test]
fn too_many_directories_are_reported_and_withdraw_nothing() {
    crowd_out("past the limit of 10000 directories", |path| fs::create_dir(path).unwrap());
}

#[test]
fn too_many_sources_are_reported_and_withdraw_nothing() {
    crowd_out("past the limit of 10000 sources", |path| {
        fs::write(path.with_extension("msg"), "$set 1\n1 one of many\n").unwrap();
    });
}

#[test]
fn a_file_that_is_too_large_is_refused_without_being_read() {
    let site = Site::new();
    let path = site.save("catalogs/app.msg", saying("small"));
    let daemon = site.start();
    File::options().write(true).open(path).unwrap().set_len(64 << 30).unwrap();
    assert!(site.wait_for_state("app", "broken").contains("limit of 256 MiB"));
    assert_eq!(text(&site.client(), "APP_HELLO").unwrap(), "small");
    assert!(Process(daemon.pid()).memory() < 32 << 10);
}

#[test]
fn a_source_full_of_errors_takes_a_few_lines_of_the_log_and_the_status() {
    let site = Site::new();
    site.save("catalogs/app.msg", saying("fine") + &"BAD <never closed\n".repeat(10_000));
    let daemon = site.start();
    assert!(
        daemon.log().lines().count() < 15 && daemon.log().contains("`msgctl check` shows them")
    );
    assert_eq!(site.catalog("app")["problems"].as_array().unwrap().len(), 11);
}

#[test]
fn a_files_name_cannot_forge_a_line_of_the_log() {
    let site = Site::new();
    site.save("catalogs/x\nmsgd: forged\x1B[2J/app.msg", ".FACILITY");
    site.save("catalogs/y\nmsgd: forged.msg", saying("never"));
    let log = site.start().log();
    assert!(log.contains("forged") && !log.contains("\nmsgd: forged") && !log.contains('\x1B'));
}
