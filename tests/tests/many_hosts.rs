//! The recipes of docs/many-hosts.md, taken from the page and from the manifest.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use msgd_tests::{Daemon, Run, Site, built, project_dir, tool};

fn orders(text: &str) -> String {
    format!(".FACILITY ORD,1\n.SEVERITY ERROR\nLATE <{text}>\n")
}

/// The first shell block under a heading, to be run in `site`.
fn recipe(site: &Site, heading: &str) -> Command {
    let page = fs::read_to_string(project_dir().join("docs/many-hosts.md")).unwrap();
    let (_, section) = page.split_once(&format!("\n## {heading}")).expect(heading);
    let script = section.split("```").find_map(|block| block.strip_prefix("sh\n")).unwrap();
    let mut command = site.command("sh");
    let path = format!("{}:{}", built("").display(), std::env::var("PATH").unwrap());
    command.args(["-euc", script]).env("PATH", path);
    command
}

fn serve(site: &Site, config: &str) -> Daemon {
    let mut command = site.command(built("msgd"));
    command.args(["--config", config]);
    Daemon::start(site, command)
}

fn digest_sample(host: &Site) -> String {
    recipe(host, "Has the fleet").env("directory", ".").run().success();
    let metrics = fs::read_to_string(host.path("msgd.prom")).unwrap();
    metrics.lines().find(|line| line.starts_with("msgd_content_info{digest=")).unwrap().to_owned()
}

#[test]
fn hosts_fed_by_rsync_have_one_digest_once_they_have_the_same_files() {
    tool("rsync");
    let (source, hosts) = (Site::new(), [Site::new(), Site::new()]);
    let _daemons = hosts.each_ref().map(Site::start);
    let deliver = |text: &str, host: &Site| {
        source.save("catalogs/orders.msg", orders(text));
        let places = [("source", source.path("catalogs")), ("destination", host.path("catalogs"))];
        recipe(&source, "rsync").envs(places).run().success();
        host.wait_for(&host.client(), "ORD_LATE", text);
        // The status is written just after the version is published.
        host.msgctl(["reload"]).success();
    };
    deliver("one", &hosts[0]);
    deliver("two", &hosts[0]);
    deliver("one", &hosts[1]);
    assert_ne!(digest_sample(&hosts[0]), digest_sample(&hosts[1]));
    deliver("two", &hosts[1]);
    assert_eq!(digest_sample(&hosts[0]), digest_sample(&hosts[1]));
}

#[test]
fn a_checkout_behind_a_link_changes_in_one_version_and_only_if_it_is_sound() {
    let site = Site::new();
    let git = |arguments: &str| {
        let mut command = tool("git");
        command.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
        command.args(arguments.split(' ')).current_dir(site.path("")).run().success();
    };
    let commit = |text: &str| {
        site.save("origin/orders.msg", orders(text));
        site.save("origin/de/orders.msg", orders(&format!("de {text}")));
        git("-C origin add --all");
        git("-C origin commit --no-gpg-sign --message edit");
    };
    git("init origin");
    commit("one");
    git("clone origin repository");
    site.save("link.toml", "catalogs = [\"current\"]");
    let _daemon = serve(&site, "link.toml");
    let (client, german) = (site.client(), site.options().language("de").open().unwrap());
    recipe(&site, "A git").run().success();
    site.wait_for(&client, "ORD_LATE", "one");

    let before = client.version();
    site.save("origin/orders.msg", "LATE <");
    git("-C origin commit --no-gpg-sign --all --message broken");
    recipe(&site, "A git").run().exits(1);
    commit("two");
    recipe(&site, "A git").run().success();
    site.wait_for(&client, "ORD_LATE", "two");
    assert_eq!(german.get("ORD_LATE").unwrap().text(), "de two");
    assert_eq!(client.version().0, before.0 + 1);
}

/// Writes one file as the kubelet does: a link through `..data`, which is swapped in one step.
fn project(site: &Site, mount: &str, revision: &str, name: &str, content: &str) {
    site.save(&format!("{mount}/{revision}/{name}"), content);
    let mount = site.path(mount);
    symlink(revision, mount.join("..data_tmp")).unwrap();
    fs::rename(mount.join("..data_tmp"), mount.join("..data")).unwrap();
    if !mount.join(name).exists() {
        symlink(format!("..data/{name}"), mount.join(name)).unwrap();
    }
}

#[test]
fn the_manifests_config_maps_are_served_from_where_it_mounts_them() {
    let site = Site::new();
    let manifest = project_dir().join("packaging/kubernetes/msgd.yaml");
    let manifest = fs::read_to_string(manifest).unwrap();
    let between = |text: &str, start: &str, end: char| {
        text.split_once(start).expect(start).1.split(end).next().unwrap().to_owned()
    };
    for map in manifest.split("---\n").filter(|part| part.contains("kind: ConfigMap")) {
        let volume = between(map, "name: msgd-", '\n');
        let mount = between(&manifest, &format!("name: {volume}, mountPath: /"), ' ');
        let (name, content) = (between(map, "\ndata:\n  ", ':'), between(map, ": |\n", '\0'));
        project(&site, &mount, "..1", &name, &content);
    }
    let _daemon = serve(&site, &between(&manifest, "\"--config\", \"/", '"'));
    let (client, german) = (site.client(), site.options().language("de").open().unwrap());
    assert_eq!(german.get("ORD_LATE").unwrap().text(), "der Auftrag ist verspätet");
    assert!(fs::read_link(site.path("run/region")).unwrap().is_relative());

    project(&site, "etc/msgd/catalogs", "..2", "orders.msg", &orders("swapped"));
    site.wait_for(&client, "ORD_LATE", "swapped");
}
