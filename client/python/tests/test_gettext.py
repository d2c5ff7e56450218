"""gettext domains, through Translations and through a client."""

from __future__ import annotations

import gettext
import subprocess
from pathlib import Path

import jinja2
import pytest
from conftest import Site, wait_until

import msgd

SLAVIC = "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && n%100/10!=1 ? 1 : 2;"


def po(entries: str, rule: str = "nplurals=2; plural=n != 1;") -> str:
    header = f"Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: {rule}\\n"
    return f'msgid "" msgstr "{header}"\n{entries}\n'


def install(site: Site, language: str, source: str) -> Path:
    directory = site.root / "locale" / language / "LC_MESSAGES"
    directory.mkdir(parents=True)
    subprocess.run(["msgfmt", "-o", directory / "shop.mo", "-"], input=source.encode(), check=True)
    return site.root / "locale"


def test_an_edit_reaches_a_jinja_template_and_a_harmful_one_does_not(site: Site) -> None:
    installed = """msgid "Hello %(name)s" msgstr "Hallo %(name)s"
    msgid "%(n)s item" msgid_plural "%(n)s items" msgstr[0] "%(n)s Ding" msgstr[1] "%(n)s Dinge" """
    localedir = install(site, "de", po(installed))
    site.start()
    environment = jinja2.Environment(extensions=["jinja2.ext.i18n"])
    translations = msgd.translation("shop", localedir, ["de"])
    environment.install_gettext_translations(translations, newstyle=True)  # type: ignore[attr-defined]
    template = environment.from_string(
        "{% trans %}Hello {{ name }}{% endtrans %}, "
        "{% trans n %}{{ n }} item{% pluralize %}{{ n }} items{% endtrans %}. {{ _('Sale') }}"
    )
    assert template.render(name="Eva", n=2) == "Hallo Eva, 2 Dinge. Sale"

    site.save("de/shop.po", po('msgid "Hello %(name)s" msgstr "Grüß dich, %(name)s"'))
    wait_until(lambda: template.render(name="Eva", n=1) == "Grüß dich, Eva, 1 Ding. Sale")

    harmful = """msgid "Hello %(name)s" msgstr "Servus %(nmae)s"
    msgid "Sale" msgstr "20% Rabatt"
    msgid "%(n)s item" msgid_plural "%(n)s items" msgstr[0] "ein Stück" msgstr[1] "%(n)s Stück" """
    site.save("de/shop.po", po(harmful))
    wait_until(lambda: "Stück" in template.render(name="Eva", n=1))
    assert template.render(name="Eva", n=3) == "Hallo Eva, 3 Stück. Sale"


def test_with_no_daemon_it_answers_as_the_standard_library_does(site: Site) -> None:
    install(site, "de", po('msgid "a" msgstr "a"\nmsgctxt "menu" msgid "b" msgstr "Menü"'))
    files = (
        'msgid "file" msgid_plural "files" msgstr[0] "файл" msgstr[1] "файла" msgstr[2] "файлов"'
    )
    localedir = install(site, "ru", po(f'msgid "a" msgstr "да"\n{files}', SLAVIC))

    def answers(it: gettext.NullTranslations) -> list[object]:
        plurals = [it.ngettext("file", "files", n) for n in (0, 1, 2, 21, 10**30 + 1)]
        contexts = [it.pgettext(context, "b") for context in ("menu", "")]
        return [*map(it.gettext, "ab"), *plurals, *contexts, it.info(), it.charset()]

    for languages in (["de_AT", "ru"], ["ru_RU.UTF-8", "de"], ["fr"], ["C", "de"], ["german"], []):
        theirs = gettext.translation("shop", localedir, languages, fallback=True)
        assert answers(msgd.translation("shop", localedir, languages)) == answers(theirs), languages


def test_each_language_is_served_then_installed_and_a_rewording_comes_last(site: Site) -> None:
    def texts(msgids: str, text: str) -> str:
        return po("\n".join(f'msgid "{it}" msgstr "{text}"' for it in msgids))

    localedir = install(site, "fr", texts("ab", "installed fr"))
    site.save("fr/shop.po", texts("a", "served fr"))
    site.save("de/shop.po", texts("abc", "served de"))
    site.save("shop.po", texts("abcd", "reworded"))
    site.start()
    translations = msgd.Translations("shop", localedir, ["fr_CA", "de"])
    expected = ["served fr", "installed fr", "served de", "reworded", "e"]
    assert list(map(translations.gettext, "abcde")) == expected


def test_the_environment_gives_the_language(site: Site, monkeypatch: pytest.MonkeyPatch) -> None:
    site.save("de/shop.po", po('msgid "a" msgstr "de"'))
    site.save("shop.po", po('msgid "a" msgstr "reworded"'))
    site.start()
    for name in ("LANGUAGE", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    for lang, lc_all, text in (("de_DE.UTF-8", "", "de"), ("C", "", "reworded"), ("de", "C", "a")):
        monkeypatch.setenv("LANG", lang)
        monkeypatch.setenv("LC_ALL", lc_all)
        assert msgd.translation("shop").gettext("a") == text


def test_a_served_rule_takes_any_count(site: Site) -> None:
    forms = 'msgid "a" msgid_plural "b" msgstr[0] "one" msgstr[1] "few" msgstr[2] "many"'
    site.save("ru/shop.po", po(f'msgctxt "c" {forms}', SLAVIC))
    site.start()
    translations = msgd.translation("shop", languages=["ru"])
    counts: list[object] = [21, 5, 1.0, 10**30 + 22, 0.5, float("nan")]
    texts = [translations.npgettext("c", "a", "b", n) for n in counts]  # type: ignore[arg-type]
    assert texts == ["one", "many", "one", "few", "few", "few"]
    assert translations.ngettext("a", "b", 5) == "b"


def test_a_client_translates_in_the_language_of_each_call(site: Site) -> None:
    entries = """msgctxt "menu" msgid "Open" msgstr "Öffnen"
    msgid "%s of %s" msgstr "%2$s: %1$s"
    msgid "day" msgid_plural "days" msgstr[0] "Tag" msgstr[1] "Tage" """
    site.save("de/Shop.po", po(entries))
    site.start()
    client = msgd.Client()
    assert client.translate("Shop", "Open", context="menu", language="de_AT") == "Öffnen"
    assert client.translate("Shop", "day", plural="days", count=0, language="de") == "Tage"
    assert client.translate("Shop", "day", plural="days", count=0) == "days"
    assert client.translate("shop", "day", language="de") == "day"
    # Python's `%` would raise an error for C's numbered arguments.
    assert client.translate("Shop", "%s of %s", language="de") == "%s of %s"
