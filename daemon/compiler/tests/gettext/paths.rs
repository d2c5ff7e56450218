use msgd_compiler::gettext::Home;
use msgd_compiler::layers::{self, Layer};
use msgd_compiler::{Candidate, Compiled, Input, Options, Origin, compile_at};

use crate::{compile_as, said, section};

fn compile(path: &str, language: &str, comment: &str, templates: &[&str]) -> Compiled {
    let source = format!(
        "# {comment}\nmsgid \"\" msgstr \"Language: {language}\\n\" msgid \"a\" msgstr \"b\""
    );
    let home = Home {
        path: format!("/srv/catalogs/{path}").into(),
        templates: templates.iter().map(|&it| it.into()).collect(),
    };
    let input = Input { name: path, bytes: source.as_bytes() };
    compile_at(&home, &[input], &Origin::of(path.as_ref()).unwrap(), &Options::default())
}

#[test]
fn the_path_gives_the_domain_and_the_language() {
    for (path, header, comment, templates, expected, warning) in [
        ("de/LC_MESSAGES/Linux-PAM.po", "fr", "", &[][..], "Linux-PAM de", ""),
        ("ast/lc_messages/libapt-pkg6.0.po", "", "", &[], "libapt-pkg6.0 ast", ""),
        ("de/LC_MESSAGES/x-de.po", "de", "", &[], "x-de de", ""),
        ("zh_Hant/LC_TIME/x.po", "", "", &[], "x zh_Hant", ""),
        ("app/po/nds/x.po", "", "", &[], "x nds", ""),
        ("locale/fil/x.po", "", "", &[], "x fil", ""),
        ("locale/pt_br/x.po", "", "", &[], "x pt_BR", ""),
        ("po/qqq/x.po", "qqq", "", &[], "x qqq", ""),
        ("it/po/ast/x.po", "ast", "", &[], "x ast", ""),
        ("po/Linux-PAM.po", "", "", &[], "Linux-PAM C", ""),
        ("nds/x.po", "nds", "", &[], "x nds", ""),
        ("zh-Hans/x.po", "", "", &[], "x zh_Hans", ""),
        ("new/x.po", "", "", &[], "x C", ""),
        ("tar.po", "", "", &[], "tar C", ""),
        ("tar.po", "en_US", "", &[], "tar C", ""),
        ("po/tar.po", "", "", &[], "tar C", ""),
        ("po/apt-get.po", "", "", &[], "apt-get C", ""),
        ("tar.po", "de", "", &[], "tar C", "rewords the original text for everyone"),
        ("app/de.po", "", "", &[], "de C", "nothing bears out that `de` is a language"),
        ("app/de.po", "de_DE", "", &[], "app de", ""),
        ("App/po/pt_BR.po", "", "", &[], "App pt_BR", ""),
        ("app/po/sr@latin.po", "", "", &["Shop"], "Shop sr@latin", ""),
        ("app/po/de.po", "", "", &["a", "b"], "app de", "several .pot files"),
        ("app/po/de.po", "", "domain=Till", &["Shop"], "Till de", ""),
        ("10-site.po", "", "domain=bash", &[], "bash C", ""),
        ("languages/my-plugin-cs_CZ.po", "cs-CZ", "", &["other"], "my-plugin cs_CZ", ""),
        ("languages/x-de_DE.po", "fr", "", &[], "x-de_DE C", "the header says fr"),
    ] {
        let compiled = compile(path, header, comment, templates);
        let (file, said) = (section(&compiled), said(&compiled));
        assert_eq!(format!("{} {}", file.domain(), file.language()), expected, "{path}");
        assert_eq!(
            (&*compiled.name, compiled.language),
            (&*file.domain().to_lowercase(), file.language())
        );
        assert!(said.contains(warning) && said.is_empty() == warning.is_empty(), "{path}: {said}");
    }
}

#[test]
fn a_translation_under_an_unknown_language_is_not_taken_for_a_rewording() {
    for (compiled, cause) in [
        (compile("x-test/LC_MESSAGES/x.po", "de", "", &[]), "`x-test` is not taken for a language"),
        (compile("de_DE_formal/LC_MESSAGES/x.po", "", "", &[]), "is not taken for a language"),
        (compile("po/x-test/x.po", "x-test", "", &[]), "is not taken for a language"),
        (compile("x.po", "", "domain=x.org is where to report", &[]), "is no domain"),
        (compile("x.po", "", "domain=../x", &[]), "is no domain"),
    ] {
        assert!(compiled.has_errors() && said(&compiled).contains(cause), "{}", said(&compiled));
    }
    assert_eq!(said(&compile("C/LC_MESSAGES/x.po", "", "", &[])), "");
}

#[test]
fn a_broken_file_is_reported_under_its_domain_and_a_template_is_passed_over() {
    let compiled = compile_as("app/de.po", "msgid \"\" msgstr \"Language: de\\n\"\nmsgid \"a");
    assert_eq!(
        (compiled.has_errors(), &*compiled.name, compiled.language.as_str()),
        (true, "app", "de")
    );
    assert_eq!(
        ["x.po", "x.MO", "x.pot", "x.po~"].map(|it| Candidate::of(it.as_ref()).is_some()),
        [true, true, false, false]
    );
}

#[test]
fn an_expansion_keeps_the_domain_and_the_language() {
    let compiled = compile_as("app/po/de.po", "# domain=Till\nmsgid \"a\" msgstr \"b\"");
    let source = msgd_compiler::expand(compiled.units[0].block.catalog()).unwrap();
    let again = compile_as("elsewhere/de.po", source);
    assert_eq!((section(&again).domain(), again.language.as_str()), ("Till", "de"));
}

#[test]
fn a_source_that_translates_nothing_gets_a_warning_but_a_packages_file_does_not() {
    let source = "#! fuzzy\nmsgid \"a\" msgstr \"b\"\nmsgid \"c\" msgstr \"\"";
    assert!(said(&compile_as("de/x.po", source)).contains("de/x.po: the file has no entry that"));
    assert_eq!(said(&compile_as("de/x.mo", crate::msgfmt(crate::HEADER, &[]))), "");
}

#[test]
fn files_that_are_laid_over_each_other_come_back_as_they_are() {
    let [base, over] = ["x.po", "de/x.po"].map(|it| compile(it, "", "", &[]).units.remove(0));
    let layered = layers::apply(&base.block, &[Layer { file: "de/x.po", unit: &over }]);
    assert_eq!(layered.blocks, [base.block, over.block]);
}
