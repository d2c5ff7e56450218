use super::*;

#[test]
fn upper_case_names_and_spaces_in_paths_are_served_and_followed_in_every_format() {
    let files = |text: &str| {
        [
            ("OLD VAX/PAY ROLL.MSG;7", "pay roll", format!("{FACILITY}M <{text}>\n")),
            ("HP 3000/LEDGER.MPE", "ledger", format!("$SET 1\n1 {text}\n")),
            ("HP 3000/APCAT000", "apcat", format!("$SET 1\n1 {text}\n")),
            (
                "My Tasks/YARD MSGS.STDL",
                "yard",
                group("YARD", "en_US", &group_message("M", 1, text)),
            ),
            (" odd /Mail Tool.M", "mail tool", format!("$set 1\n1 {text}\n")),
        ]
    };
    let site = Site::new();
    let save = |text| {
        for (path, _, source) in files(text) {
            site.save(&format!("site files/{path}"), source);
        }
    };
    save("first");
    let mut command = site.daemon_command();
    command.args(["--catalogs", "site files"]);
    let _daemon = msgd_tests::Daemon::start(&site, command);
    for text in ["first", "second"] {
        save(text);
        for (path, name, _) in files(text) {
            msgd_tests::wait_until(&format!("{path} is served as {name}"), || {
                let listed = site.msgctl(["list", "--json", "--catalog", name]).out;
                listed.contains(&format!("\"text\":\"{text}\""))
            });
        }
    }
    assert!(
        site.msgctl(["check", "site files"]).success().contains("5 files: 0 errors, 0 warnings")
    );
}
