//! What the statuses are, and what they print with no catalog served.

use msgd_client::{Code, args};

use crate::generated::{compiled, statuses};
use crate::*;

/// Values that OpenVMS gives these names.
const SAMPLE: [(&str, u32); 24] = [
    ("SS$_CONTINUE", 1),
    ("SS$_WASCLR", 1),
    ("SS$_WASSET", 9),
    ("SS$_NOPRIV", 36),
    ("SS$_INSFMEM", 292),
    ("SS$_TIMEOUT", 556),
    ("SS$_INTDIV", 1156),
    ("SS$_ENDOFFILE", 2160),
    ("SS$_NOSUCHFILE", 2320),
    ("SS$_RESIGNAL", 2328),
    ("SS$_NOPRIVSTRT", 10240),
    ("SS$_NOIMPERSONATE", 10284),
    ("SS$_NOPRIVEND", 10751),
    ("SHR$_VALERR", 4584),
    ("RMS$_SUC", 65537),
    ("RMS$_EOF", 98938),
    ("RMS$_PRV", 98970),
    ("RMS$_DNF", 114_762),
    ("CLI$_ABSENT", 229_872),
    ("CLI$_PRESENT", 261_401),
    ("LIB$_OPENIN", 1_380_506),
    ("LIB$_NORMAL", 1_409_025),
    ("LIB$_ATTCONSTO", 1_409_660),
    ("STR$_MATCH", 2_393_113),
];

#[test]
fn the_statuses_have_the_values_of_openvms() {
    let all = statuses();
    for (name, value) in SAMPLE {
        assert!(all.contains(&(name.to_owned(), value)), "{name}");
    }
}

#[test]
fn each_message_is_found_by_its_code_and_its_symbol_and_declares_its_arguments() {
    let (client, compiled) = (Site::new().client(), compiled());
    let catalog = compiled.units[0].block.catalog();
    assert!(catalog.count() > 360);
    for entry in catalog.entries() {
        let (symbol, code) = (entry.symbol(), entry.code().unwrap());
        assert_eq!(client.code(symbol), Some(code), "{symbol}");
        assert_eq!(client.pin().text(code), Some(entry.text()), "{symbol}");
        let prefix = str::from_utf8(entry.prefix()).unwrap();
        assert!(client.format(code, args![]).starts_with(prefix), "{symbol}");
        assert_eq!(
            entry.signature().kinds().len(),
            usize::from(entry.details().fao_count),
            "{symbol}"
        );
    }
}

#[test]
fn arguments_come_in_the_order_of_openvms() {
    let client = Site::new().client();
    assert_eq!(
        client.format("SS$_SSFAIL", args![0x24, 0xAB, 3]),
        "%SYSTEM-F-SSFAIL, a system service returned the failure 00000024 (PC 000000AB, PSL 00000003)"
    );
    assert_eq!(client.format(0x0067_1091, args![2]), "%COPY-S-NEWFILES, made 2 new files");
    assert_eq!(
        client.format(1_381_050, args!["SORT"]),
        "%LIB-E-ACTIMAGE, the image SORT could not be loaded"
    );
}

#[test]
fn a_name_with_no_message_of_its_own_takes_none_from_another_and_prints_no_false_one() {
    let client = Site::new().client();
    let ident =
        |code: u32| client.format(Code(code), args![]).split(',').next().unwrap().to_owned();
    // The second round is answered from memory.
    for _ in 0..2 {
        assert_eq!(ident(1), "%SYSTEM-S-NORMAL");
        assert_eq!(ident(12), "%SYSTEM-F-ACCVIO");
        assert_eq!(ident(9), "%SYSTEM-S-NOMSG");
        assert_eq!(ident(10284), "%SYSTEM-F-NODETACH");
        assert_eq!(ident(10244), "%SYSTEM-F-NOCMKRNL");
        assert_eq!(ident(10751), "%SYSTEM-?-NOMSG");
        assert_eq!(ident(65537), "%RMS-S-NORMAL");
    }
}

#[test]
fn msgctl_gets_a_status_by_its_symbol_its_code_or_its_prefix() {
    let site = Site::new();
    let line = "%SYSTEM-F-NOPRIV, you lack the privilege or the access right for this\n";
    for key in ["SS$_NOPRIV", "ss$_nopriv", "36", "%X24", "%SYSTEM-F-NOPRIV"] {
        assert_eq!(site.msgctl(["get", key]).success(), line);
    }
    let shared = site.msgctl(["get", "%SYSTEM-I-CREATED", "a.dat"]).success();
    assert_eq!(shared, "%SYSTEM-I-CREATED, a.dat created\n");
    assert!(site.msgctl(["get", "%SYSTEM-S-CREATED"]).success().contains("a new file or section"));
}

#[test]
fn msgctl_searches_for_a_status_and_still_finds_served_messages_that_mention_one() {
    let site = Site::new();
    let source = ".FACILITY WEB,9\n.SEVERITY ERROR\nGONE <error 404>\nFAILED <the call gave 0x!XL>";
    site.save("catalogs/web.msg", source);
    let _daemon = site.start();
    for words in ["RMS$_EOF", "98938", "%RMS-E-EOF, in the vendor's words, error 404"] {
        let found = site.msgctl(["search", words]).success();
        assert!(found.contains("no more records") && found.contains("built in"), "{found}");
        assert!(!found.contains("WEB"), "{found}");
    }
    // 404 is SS$_LKWSETFUL.
    assert!(site.msgctl(["search", "404"]).success().contains("WEB_GONE"));
    let found = site.msgctl(["search", "the call gave 0x00000024"]).success();
    assert!(found.contains("WEB_FAILED") && found.contains("NOPRIV"), "{found}");
}
