//! Directories and links that change under the daemon.

use std::fs;
use std::os::unix::fs::symlink;

use msgd_tests::{Daemon, Site, built, openvms, saying, write_and_close};
use nix::sys::stat::Mode;
use nix::unistd::mkfifo;

use crate::{APP, HELLO, configured, edit, serving, text};

fn relink(site: &Site, link: &str, target: &str) {
    let draft = site.path(format!("{link}_tmp"));
    symlink(target, &draft).unwrap();
    fs::rename(draft, site.path(link)).unwrap();
}

fn start_on(site: &Site, root: &str) -> Daemon {
    let mut command = site.command(built("msgd"));
    command.args(["--config", "msgd.toml", "--catalogs", root]);
    Daemon::start(site, command)
}

#[test]
fn fault_18_each_swap_of_a_config_map_is_one_version() {
    let site = configured("");
    let project = |count: u32| {
        let (directory, words) = (format!("..2026_01_0{count}.{count}"), format!("swap {count}"));
        let files = [
            ("app.msg", saying(&words)),
            ("de/app.msg", saying(&format!("de {words}"))),
            ("other.msg", openvms("OTHER", 2, &[("A", &words)])),
        ];
        for (name, content) in files {
            let path = site.path(format!("catalogs/{directory}/{name}"));
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            write_and_close(path, content).unwrap();
        }
        relink(&site, "catalogs/..data", &directory);
        (site.path("catalogs").join(directory), words)
    };
    let (mut old, _) = project(0);
    for name in ["app.msg", "de", "other.msg"] {
        symlink(format!("..data/{name}"), site.path("catalogs").join(name)).unwrap();
    }
    let (_daemon, client) = (site.start(), site.client());
    let (german, first) = (site.options().language("de").open().unwrap(), client.version().0);
    for count in 1..=3 {
        let (new, words) = project(count);
        fs::remove_dir_all(std::mem::replace(&mut old, new)).unwrap();
        site.wait_for(&client, HELLO, &words);
        assert_eq!(client.pin().text("OTHER_A"), Some(&*words));
        assert_eq!(text(&german), Some(format!("de {words}")));
        site.msgctl(["reload"]).success();
        assert_eq!(client.version().0, first + u64::from(count));
        assert_eq!(site.status()["catalogs"].as_array().unwrap().len(), 2);
        assert_eq!(site.catalog("app")["sources"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn fault_19_a_root_may_be_missing_moved_into_place_removed_and_made_again() {
    let site = configured("");
    fs::remove_dir(site.path("catalogs")).unwrap();
    let (daemon, client) = (site.start(), site.client());
    daemon.wait_for_log("does not exist");
    site.save("staged/app.msg", saying("moved"));
    fs::rename(site.path("staged"), site.path("catalogs")).unwrap();
    site.wait_for(&client, HELLO, "moved");
    edit(&site, &client, "watched");

    for count in 0..5 {
        fs::remove_dir_all(site.path("catalogs")).unwrap();
        edit(&site, &client, &format!("made again {count}"));
        edit(&site, &client, &format!("watched again {count}"));
    }
    fs::remove_dir_all(site.path("catalogs")).unwrap();
    site.wait_for_problem("has gone");
    edit(&site, &client, "back");
}

#[test]
fn fault_19_any_directory_above_a_root_may_be_replaced() {
    let site = configured("");
    let (_daemon, client) = (start_on(&site, "a/b/c/d"), site.client());
    site.save("a/b/c/d/app.msg", saying("made"));
    site.wait_for(&client, HELLO, "made");
    for (replaced, rest) in [("a/b/c/d", "."), ("a/b/c", "d"), ("a/b", "c/d"), ("a", "b/c/d")] {
        site.save(&format!("staged/{rest}/other/.keep"), "");
        site.save(&format!("staged/{rest}/app.msg"), saying(replaced));
        fs::rename(site.path(replaced), site.path("old")).unwrap();
        fs::rename(site.path("staged"), site.path(replaced)).unwrap();
        site.wait_for(&client, HELLO, replaced);
        site.save("a/b/c/d/app.msg", saying("watched"));
        site.wait_for(&client, HELLO, "watched");
        fs::remove_dir_all(site.path("old")).unwrap();
    }
}

#[test]
fn fault_19_a_link_above_a_root_may_be_switched() {
    let site = configured("");
    let (_daemon, client) = (start_on(&site, "current/messages"), site.client());
    for release in ["one", "two", "three"] {
        site.save(&format!("{release}/messages/app.msg"), saying(release));
        relink(&site, "current", release);
        site.wait_for(&client, HELLO, release);
        site.save("current/messages/app.msg", saying("watched"));
        site.wait_for(&client, HELLO, "watched");
    }
}

#[test]
fn fault_19_a_file_written_at_once_into_new_directories_is_found() {
    let (site, _daemon, client) = serving("");
    for count in 2..30 {
        let directory = site.path(format!("catalogs/d{count}/two/three"));
        fs::create_dir_all(&directory).unwrap();
        let source = openvms(&format!("F{count}"), count, &[("A", "found")]);
        write_and_close(directory.join(format!("f{count}.msg")), source).unwrap();
        site.wait_for(&client, &format!("F{count}_A"), "found");
    }
}

#[test]
fn fault_19_link_loops_and_fifos_are_reported_and_stop_nothing() {
    let (site, daemon, client) = serving("");
    symlink(".", site.path("catalogs/here")).unwrap();
    symlink("..", site.path("catalogs/up")).unwrap();
    symlink("loop.msg", site.path("catalogs/loop.msg")).unwrap();
    site.wait_for_problem("loop.msg");
    mkfifo(&site.path("catalogs/x.msg"), Mode::S_IRWXU).unwrap();
    site.wait_for_problem("x.msg: it is not a regular file");
    edit(&site, &client, "second");
    assert_eq!(site.catalog("app")["sources"].as_array().unwrap().len(), 1);

    drop(daemon);
    let _daemon = site.start();
    mkfifo(&site.path("pipe"), Mode::S_IRWXU).unwrap();
    fs::rename(site.path("pipe"), site.path(APP)).unwrap();
    site.wait_for_problem("app.msg: it is not a regular file");
    edit(&site, &client, "third");
}
