//! Sources with several ACMSxp message groups or languages.

use crate::*;

fn group(name: &str, language: &str, messages: &[(&str, u32, &str)]) -> String {
    let messages = messages.iter().map(|(symbol, value, text)| {
        format!("{symbol} VALUE IS {value} CLASS IS NO-OUTPUT-ERROR TEXT IS \"{text}\";\n")
    });
    let messages: String = messages.collect();
    format!("MESSAGE GROUP {name} LANGUAGE IS \"{language}\";\n{messages}END MESSAGE GROUP;\n")
}

fn two_languages() -> String {
    group("tray", "en_US", &[("is-empty", 1, "empty")])
        + &group("tray", "de_DE", &[("is-empty", 1, "leer"), ("is-full", 2, "voll")])
}

#[test]
fn symbols_come_once_for_all_languages_and_carry_the_name_of_one_group_among_several() {
    let site = Site::new();
    site.save("one.stdl", two_languages());
    assert_eq!(run(&site, "msgctl symbols --as tsv one.stdl"), "is-empty\t1\nis-full\t2\n");
    site.save("two.stdl", two_languages() + &group("bin", "en_US", &[("is-empty", 9, "bare")]));
    let rows = attempt(&site, "msgctl symbols --as tsv two.stdl").success();
    assert_eq!(rows, "tray_is-empty\t1\ntray_is-full\t2\nbin_is-empty\t9\n");
    let header = attempt(&site, "msgctl symbols --as c two.stdl").success();
    assert!(header.contains("\n#define bin_is_empty 9 "), "{header}");
}

#[test]
fn a_table_never_drops_a_group_or_language_in_silence() {
    let site = Site::new();
    site.save("one.stdl", two_languages());
    site.save("two.stdl", two_languages() + &group("bin", "en_US", &[("is-empty", 9, "bare")]));
    assert!(attempt(&site, "msgctl compile one.stdl").exits(1).err.contains("--file-name"));
    let refusal = attempt(&site, "msgctl compile --file-name tray two.stdl").exits(1).err;
    assert!(refusal.contains("several message groups"), "{refusal}");

    run(&site, "msgctl compile -o catalogs/all.msgc two.stdl");
    let _daemon = site.start();
    assert_eq!(run(&site, "msgctl get --catalog tray --language de_DE is-empty"), "leer\n");
    assert_eq!(run(&site, "msgctl get --catalog bin --language en_US is-empty"), "bare\n");
}
