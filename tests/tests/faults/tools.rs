//! The programs that really put catalogs in place, and the events that they raise.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::chown;
use std::os::unix::process::CommandExt;

use msgd_tests::{Daemon, Run, Site, built, needs_root, saying, tool, wait_until};

use crate::{APP, HELLO, configured, text};

/// Each puts the tree `new` into `catalogs`.
const DEPLOYMENTS: [(&str, &str); 9] = [
    ("tar", "tar -C new -c . | tar -C catalogs -x"),
    (
        "tar",
        "tar -C new -b1 -cf t.tar de app.msg
         { head -c 512 t.tar; sleep .3; tail -c +513 t.tar; } | tar -C catalogs -b1 -x",
    ),
    (
        "tar",
        "mkdir catalogs/.new; tar -C new/de -c . | tar -C catalogs/.new -x
         rm -rf catalogs/de; mv catalogs/.new catalogs/de; cp new/app.msg catalogs",
    ),
    ("unzip", "rm -f t.zip; (cd new && zip -qr ../t.zip .); unzip -qo t.zip -d catalogs"),
    ("cp", "cp -a new/. catalogs"),
    ("install", "for f in app.msg de/app.msg; do install -p -D -m 644 new/$f catalogs/$f; done"),
    ("rsync", "rsync -a --checksum new/ catalogs"),
    (
        "dpkg",
        "rm -rf deb; mkdir -p deb/DEBIAN db/updates db/info; touch db/status; cp -a new deb/catalogs
         printf 'Package: app\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: app\n' \
             >deb/DEBIAN/control
         dpkg-deb -Znone --build deb app.deb
         dpkg --instdir=$PWD --admindir=db --log=/dev/null --install app.deb",
    ),
    (
        "git",
        "export GIT_DIR=$PWD/git HOME=$PWD; git init -q --bare; git -C new --work-tree=. add .
         git -c user.name=t -c user.email=t@example.com --work-tree=new commit -qm new
         git -C catalogs --work-tree=. checkout -qf HEAD -- .",
    ),
];

/// As under systemd, the daemon does not own the files, so it cannot ask the kernel about their writers.
fn start_as_stranger(site: &Site) -> Daemon {
    const STRANGER: u32 = 61_234;
    needs_root("to run the daemon under another account");
    for name in ["run", "state"] {
        fs::create_dir(site.path(name)).unwrap();
        chown(site.path(name), Some(STRANGER), None).unwrap();
    }
    tool("cp").arg(built("msgd")).arg(site.path("msgd")).run().success();
    let mut command = site.command(site.path("msgd"));
    command.args(site.daemon_command().get_args()).uid(STRANGER).gid(STRANGER);
    Daemon::start(site, command)
}

const STARTS: [fn(&Site) -> Daemon; 2] = [Site::start, start_as_stranger];

fn shell(site: &Site, script: &str) {
    site.command("sh").args(["-ec", script]).run().success();
}

#[test]
fn fault_23_each_tool_delivers_a_new_tree_and_an_upgrade_of_it() {
    for (program, script) in DEPLOYMENTS {
        tool(program);
        for start in STARTS {
            let site = configured("");
            let (_daemon, client) = (start(&site), site.client());
            let german = site.options().language("de").open().unwrap();
            for (words, age) in
                [("first", "2 years ago"), ("again", "now"), ("older", "3 years ago")]
            {
                println!("{script}: {words}");
                site.save("new/app.msg", saying(words));
                site.save("new/de/app.msg", saying(&format!("de {words}")));
                shell(&site, &format!("find new -exec touch -d '{age}' {{}} +; {script}"));
                site.wait_for(&client, HELLO, words);
                site.wait_for(&german, HELLO, &format!("de {words}"));
            }
            site.msgctl(["reload"]).success();
            assert_eq!(site.status()["waiting"].as_array().unwrap().len(), 0);
        }
    }
}

#[test]
fn fault_23_setting_only_a_modification_time_delays_no_edit() {
    let scripts = [
        "cp new catalogs/.draft; touch -cm -d 2020-01-01 catalogs/.draft; mv catalogs/.draft $0",
        "cp new catalogs/.draft; touch -cm catalogs/.draft; mv catalogs/.draft $0",
        "cp new $0; touch -cm -d 2020-01-01 $0",
    ];
    for start in STARTS {
        let site = configured("");
        site.save(APP, saying("first"));
        let (daemon, client) = (start(&site), site.client());
        for (count, script) in scripts.into_iter().enumerate() {
            site.save("new", saying(&count.to_string()));
            // The daemon must not read it between the close and the setting of the time.
            daemon.freeze();
            shell(&site, &script.replace("$0", APP));
            daemon.signal(msgd_tests::Signal::SIGCONT);
            site.wait_for(&client, HELLO, &count.to_string());
        }
        shell(&site, &format!("touch -cm {APP}"));
        site.msgctl(["reload"]).success();
        assert_eq!(site.status()["waiting"].as_array().unwrap().len(), 0);
    }
}

#[test]
fn fault_23_a_file_that_is_waited_for_shows_in_the_status_and_in_time_needs_attention() {
    let wait = |start: fn(&Site) -> Daemon| {
        let site = configured("");
        site.save(APP, saying("first"));
        let (_daemon, client) = (start(&site), site.client());
        let mut file = File::create(site.path(APP)).unwrap();
        file.write_all(saying("second").as_bytes()).unwrap();
        let said = "app.msg: it seems to be still being written";
        wait_until("it shows", || site.msgctl(["status"]).out.contains(said));
        site.wait_for_problem(said);
        assert!(site.msgctl(["reload"]).exits(1).err.contains(said));
        assert_eq!(text(&client).unwrap(), "first");
        drop(file);
        site.wait_for(&client, HELLO, "second");
        site.msgctl(["reload"]).success();
    };
    std::thread::scope(|scope| STARTS.map(|start| scope.spawn(move || wait(start))).map(drop));
}
