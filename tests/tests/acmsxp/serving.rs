use msgd_tests::wait_until;

use super::*;

#[track_caller]
fn wait_for(client: &Client, statement: GetMessage<'_>, expected: Result<&str, Exception>) {
    let expected = expected.map(str::to_owned);
    wait_until(&format!("it gives {expected:?}"), || text(client, statement) == expected);
}

#[test]
fn the_daemon_serves_and_watches_the_directory_in_acms_appl_msgcat_dir() {
    let site = Site::new();
    site.save("acms/en_US/a.stdl", group("yard", "en_US", &["open"]));
    site.save("acms/de_DE/b.stdl", group("yard", "de_DE", &["offen"]));
    let mut command = site.daemon_command();
    command.env("ACMS_APPL_MSGCAT_DIR", site.path("acms"));
    let (_daemon, client) = (Daemon::start(&site, command), site.client());
    let statement = GetMessage::number(1).in_group(Group::Name("yard"));
    assert_eq!(text(&client, statement).unwrap(), "open");
    assert_eq!(text(&client, statement.language("de_DE")).unwrap(), "offen");

    site.save("acms/de_DE/b.stdl", group("yard", "de_DE", &["geöffnet"]));
    wait_for(&client, statement.language("de_DE"), Ok("geöffnet"));
    site.save("acms/ja_JP/c.stdl", group("yard", "JAPANESE", &["開"]));
    wait_for(&client, statement.language("JAPANESE"), Ok("開"));
}

#[test]
fn an_override_comes_and_goes_and_a_broken_source_changes_nothing() {
    let site = Site::new();
    site.save("catalogs/a.stdl", group("yard", "en_US", &["open", "shut"]));
    let (daemon, client) = (site.start(), site.client());
    let path = site.save("overrides/b.stdl", group("yard", "en_US", &["ajar"]));
    wait_for(&client, GetMessage::number(1), Ok("ajar"));
    assert_eq!(text(&client, GetMessage::number(2)).unwrap(), "shut");
    std::fs::remove_file(path).unwrap();
    wait_for(&client, GetMessage::number(1), Ok("open"));

    site.save("catalogs/a.stdl", group("yard", "en_US", &["new", "\""]));
    daemon.wait_for_log("no closing");
    assert_eq!(text(&client, GetMessage::number(1)).unwrap(), "open");
}

#[test]
fn a_client_that_names_its_catalog_gets_its_own_group_of_two_with_one_uuid() {
    let site = Site::new();
    site.save(
        "catalogs/both.stdl",
        group("dock", "en_US", &["d"]) + &group("yard", "en_US", &["y"]),
    );
    let _daemon = site.start();
    assert_eq!(text(&site.client(), GetMessage::number(1)).unwrap(), "d");
    let client = site.options().catalog("yard").open().unwrap();
    assert_eq!(text(&client, GetMessage::number(1)).unwrap(), "y");
    assert_eq!(text(&client, GetMessage::number(1).in_group(Group::Name("dock"))).unwrap(), "d");
}
