//! Which text the drop-in returns, and what it says when there is none.

use msgd_tests::{Run, Site, built, tool};

use crate::program::{
    LATIN1, Program, UTF8, asker, compile_asker, package, preloaded, with_catalog,
};

fn first_five(program: &mut Program) -> Vec<String> {
    (1..=5).map(|number| program.ask(&format!("get 1 {number} default"))).collect()
}

fn layered_site() -> Site {
    let site = Site::new();
    site.save("catalogs/de/shop.msg", "1 served de\n");
    package(&site, "de", "shop", "1 packaged de\n2 packaged de\n");
    site.save("catalogs/shop.msg", "1 served C\n2 served C\n3 served C\n");
    package(&site, "C", "shop", "1 packaged C\n2 packaged C\n3 packaged C\n4 packaged C\n");
    site
}

#[test]
fn the_users_language_comes_before_the_base_and_served_before_packaged() {
    let site = layered_site();
    let _daemon = site.start();
    let mut german = with_catalog(&mut asker(&site, UTF8), "shop");
    assert_eq!(
        first_five(&mut german),
        ["served de", "packaged de", "served C", "packaged C", "ENOMSG"]
    );
    for locale in ["C", "C.UTF-8"] {
        let mut base = with_catalog(&mut asker(&site, locale), "shop");
        assert_eq!(
            first_five(&mut base),
            ["served C", "served C", "served C", "packaged C", "ENOMSG"]
        );
    }
}

#[test]
fn a_packaged_catalog_that_every_language_gets_is_the_base() {
    let site = layered_site();
    let _daemon = site.start();
    let mut command = asker(&site, UTF8);
    command.env("NLSPATH", site.path("packaged/C/%N"));
    let texts = first_five(&mut with_catalog(&mut command, "shop"));
    assert_eq!(texts, ["served de", "served C", "served C", "packaged C", "ENOMSG"]);
}

#[test]
fn the_flag_chooses_between_lang_and_the_messages_locale() {
    let site = layered_site();
    let _daemon = site.start();
    let mut program = Program::start(asker(&site, UTF8).env("LC_MESSAGES", "C"));
    for (flag, text) in [(0, "served de"), (1, "served C")] {
        assert_eq!(program.ask(&format!("open {flag} shop")), "ok");
        assert_eq!(program.ask("get 1 1"), text);
    }
}

#[test]
fn with_no_daemon_the_c_library_answers_until_one_starts() {
    let site = layered_site();
    let mut program = with_catalog(&mut asker(&site, UTF8), "shop");
    assert_eq!(
        first_five(&mut program),
        ["packaged de", "packaged de", "ENOMSG", "ENOMSG", "ENOMSG"]
    );
    let _daemon = site.start();
    program.wait_for("get 1 1", "served de");
}

#[test]
fn a_catalog_that_is_not_served_is_the_c_librarys_until_it_is() {
    let site = Site::new();
    package(&site, "de", "shop", "1 packaged de\n");
    package(&site, "C", "shop", "2 packaged C\n");
    let _daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, UTF8), "shop");
    assert_eq!([program.ask("get 1 1"), program.ask("get 1 2")], ["packaged de", "ENOMSG"]);
    site.save("catalogs/shop.msg", "2 served C\n");
    program.wait_for("get 1 2", "served C");
}

#[test]
fn names_match_in_lower_case_without_cat_and_a_path_is_the_c_librarys() {
    let site = layered_site();
    let _daemon = site.start();
    for (name, text) in
        [("Shop.cat", "served C"), ("SHOP.CAT", "served C"), ("packaged/C/shop", "packaged C")]
    {
        let mut program = with_catalog(&mut asker(&site, "C"), name);
        assert_eq!(program.ask("get 1 1"), text, "{name}");
        assert_eq!(program.ask("close"), "ok");
    }
}

#[test]
fn text_comes_in_the_encoding_of_the_locale() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "1 Grüße 5 €\n2 é %s\n3 100％s\n");
    let _daemon = site.start();
    let open = |locale| with_catalog(&mut asker(&site, locale), "shop");
    assert_eq!(open(UTF8).ask("get 1 1"), "Gr<C3><BC><C3><9F>e 5 <E2><82><AC>");
    assert_eq!(open(LATIN1).ask("get 1 1"), "Gr<FC><DF>e 5 EUR");
    assert_eq!(open(LATIN1).ask("get 1 2 %s"), "<E9> %s");
    let ascii = open("C").ask("get 1 1");
    assert!(ascii.starts_with("Gr") && !ascii.contains('<'), "{ascii}");
    // Conversion makes `%s` of it.
    assert_eq!(open(LATIN1).ask("get 1 3 all"), "ENOMSG");
}

#[test]
fn a_text_that_would_read_other_arguments_than_the_default_is_passed_over() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "1 %2$d in %1$s\n2 only %s\n3 %Q and %d\n4 served %s\n");
    package(&site, "C", "shop", "4 packaged %d\n");
    let _daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, "C"), "shop");
    for (request, answer) in [
        ("1 %s has %d", "%2$d in %1$s"),
        ("1 %d has %s", "ENOMSG"),
        ("1 %s has %d", "%2$d in %1$s"),
        ("1 no arguments", "ENOMSG"),
        ("1", "%2$d in %1$s"),
        ("1 NULL", "%2$d in %1$s"),
        ("2 %s has %d", "only %s"),
        ("3 %Q, %d", "%Q and %d"),
        ("3 %R, %d", "ENOMSG"),
        ("4 %d", "packaged %d"),
        ("4 %s", "served %s"),
    ] {
        assert_eq!(program.ask(&format!("get 1 {request}")), answer, "{request}");
    }
}

#[test]
fn a_text_that_is_not_for_printf_may_differ_from_the_default_but_for_pointers() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "1 %e.%m. %H:%M\n$ no-c-format\n2 %e.%m.\n3 %p %I:%M:%S\n");
    let _daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, "C"), "shop");
    for (request, answer) in [
        ("1 %m/%d %I:%M %p", "%e.%m. %H:%M"),
        ("1 %x", "ENOMSG"),
        ("1 %H:%M %s", "ENOMSG"),
        ("2 %x", "%e.%m."),
        ("2 %x of %s", "ENOMSG"),
        ("3 %I:%M:%S %p", "%p %I:%M:%S"),
        ("3 %I:%M %p", "ENOMSG"),
    ] {
        assert_eq!(program.ask(&format!("get 1 {request}")), answer, "{request}");
    }
}

#[test]
fn english_that_stands_in_comes_after_the_packaged_base() {
    let site = Site::new();
    site.save("catalogs/en_GB/shop.msg", "1 colour\n2 lorry\n");
    package(&site, "C", "shop", "1 color\n");
    let _daemon = site.start();
    for (locale, wanted) in
        [("C", "color"), ("en_US", "color"), ("fr", "color"), ("en_GB", "colour")]
    {
        let mut program = Program::start(&mut asker(&site, locale));
        assert_eq!(program.ask("open 0 shop"), "ok");
        assert_eq!([program.ask("get 1 1 x"), program.ask("get 1 2 x")], [wanted, "lorry"]);
    }
}

#[test]
fn the_users_language_is_found_by_an_equivalent_name() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "1 base\n");
    site.save("catalogs/zh-Hant/shop.msg", "1 Hant\n");
    site.save("catalogs/zh/shop.msg", "1 Hans\n2 only Hans\n");
    let _daemon = site.start();
    let mut program = Program::start(&mut asker(&site, "zh_HK.UTF-8"));
    assert_eq!(program.ask("open 0 shop"), "ok");
    assert_eq!([program.ask("get 1 1 x"), program.ask("get 1 2 x")], ["Hant", "ENOMSG"]);
}

#[test]
fn fault_14_percent_n_is_never_served_to_printf() {
    let site = Site::new();
    site.save("catalogs/shop.msg", "1 a%n\n2 %1$hhn\n3 100% natural\n4 \\045n\n5 %%n\n");
    let _daemon = site.start();
    let mut program = with_catalog(&mut asker(&site, "C"), "shop");
    for number in 1..=4 {
        for default in ["", "NULL", "%n", "%p"] {
            assert_eq!(program.ask(&format!("get 1 {number} {default}")), "ENOMSG");
        }
    }
    assert_eq!(program.ask("get 1 5 plain"), "%%n");
}

#[test]
fn failures_set_errno_as_posix_says() {
    let site = layered_site();
    site.save("packaged/C/junk", "this is not a catalog, but it is long enough for one\n");
    let _daemon = site.start();
    let mut program = Program::start(&mut asker(&site, "C"));
    for (request, answer) in [
        ("open 1 absent", "ENOENT"),
        ("open 1 ", "ENOENT"),
        ("open 1 junk", "EINVAL"),
        ("get 1 1 default", "EBADF"),
        ("close", "EBADF"),
        ("open 1 shop", "ok"),
        ("get 9 1 default", "ENOMSG"),
        ("get -1 -1 default", "ENOMSG"),
        ("get 0 0 NULL", "ENOMSG"),
        ("close", "ok"),
        ("get 1 1 default", "EBADF"),
        ("close", "EBADF"),
    ] {
        assert_eq!(program.ask(request), answer, "{request}");
    }
}

#[test]
fn a_program_can_link_the_library() {
    let site = layered_site();
    let _daemon = site.start();
    let library = built("libmsgd_nls.so");
    compile_asker(&site.path("linked"), &[&library]);
    let mut command = preloaded(&site, &site.path("linked"), "C");
    command.env_remove("LD_PRELOAD").env("LD_LIBRARY_PATH", library.parent().unwrap());
    assert_eq!(with_catalog(&mut command, "shop").ask("get 1 1"), "served C");
}

#[test]
fn the_library_exports_only_the_routines_that_it_stands_in_for_and_the_loaders_interface() {
    let mut nm = tool("nm");
    nm.args(["--dynamic", "--defined-only", "--just-symbols"]).arg(built("libmsgd_nls.so"));
    let exports = "__dcgettext __dgettext bind_textdomain_codeset bindtextdomain catclose catgets catopen \
                   dcgettext dcngettext dgettext dngettext gettext la_objopen la_symbind64 la_version \
                   ngettext textdomain ";
    assert_eq!(nm.env("LC_ALL", "C").run().success().replace('\n', " "), exports);
}
