"""Live text for programs that use the standard library's gettext, which never calls C's."""

from __future__ import annotations

import gettext
import locale
import os
from collections.abc import Callable, Iterable
from typing import Any

from ._msgd import Client


class _Missing(gettext.NullTranslations):
    """Ends a chain of installed files, so that a miss differs from a text that equals its msgid."""

    def gettext(self, message: str) -> str:
        return ""

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return ""

    def pgettext(self, context: str, message: str) -> str:
        return ""

    def npgettext(self, context: str, msgid1: str, msgid2: str, n: int) -> str:
        return ""


def _environment_languages() -> list[str]:
    names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    return next((os.environ[name] for name in names if os.environ.get(name)), "").split(":")


def _forms(name: str) -> list[str]:
    """The directories that gettext.find would try for a language, without their encodings."""
    forms = []
    for spelling in (locale.normalize(name), name):
        rest, mark, modifier = spelling.partition("@")
        parts = rest.partition(".")[0].replace("-", "_").split("_")
        for end in (mark + modifier, ""):
            forms += ["_".join(parts[:count]) + end for count in range(len(parts), 0, -1)]
    return list(dict.fromkeys(forms))


def _unsigned(count: float) -> int:
    """A count as a plural rule takes it. A fraction is plural, and a huge number ends the same."""
    try:
        whole = int(count) if count == int(count) else 2
    except (TypeError, ValueError, OverflowError):
        whole = 2
    return whole % 2**64 if -(2**63) <= whole < 2**64 else whole % 10**9 + 10**9


class Translations(gettext.NullTranslations):
    """A domain's messages as the daemon serves them now, and else as they are installed.

    For each language in turn it tries what is served and then the `.mo` file; after those the
    served rewording, any fallback, and the msgid. Threads may share it, and it survives a fork.
    """

    def __init__(
        self,
        domain: str,
        localedir: str | os.PathLike[str] | None = None,
        languages: Iterable[str] | None = None,
        *,
        class_: Callable[[Any], gettext.NullTranslations] = gettext.GNUTranslations,
        client: Client | None = None,
    ) -> None:
        super().__init__()
        self.domain = domain
        self._client = client or _shared_client()
        self._steps: list[tuple[list[str], gettext.NullTranslations | None]] = []
        for name in _environment_languages() if languages is None else map(str, languages):
            if locale.normalize(name).partition(".")[0] == "C":
                break
            if name:
                installed = gettext.translation(domain, localedir, [name], class_, fallback=True)
                installed.add_fallback(_Missing())
                self._steps.append((_forms(name), installed))
        files = (it for _, it in self._steps if it and it.info())
        if first := next(files, None):
            self._info, self._charset = first.info(), first.charset()
        # Scripts that read a program's output ask for the original in this way.
        if languages is not None or os.environ.get("LC_ALL") not in ("C", "POSIX"):
            self._steps.append((["C"], None))

    def _find(
        self,
        asked: tuple[str | None, str, tuple[str, int] | None],
        in_file: Callable[[gettext.NullTranslations], str],
    ) -> str | None:
        for forms, installed in self._steps:
            text = self._client._served(self.domain, asked, forms)
            if text := text or (in_file(installed) if installed else None):
                return text
        return None

    def gettext(self, message: str) -> str:
        text = self._find((None, message, None), lambda it: it.gettext(message))
        return text or super().gettext(message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        asked = (None, msgid1, (msgid2, _unsigned(n)))
        text = self._find(asked, lambda it: it.ngettext(msgid1, msgid2, n))
        return text or super().ngettext(msgid1, msgid2, n)

    def pgettext(self, context: str, message: str) -> str:
        text = self._find((context, message, None), lambda it: it.pgettext(context, message))
        return text or super().pgettext(context, message)

    def npgettext(self, context: str, msgid1: str, msgid2: str, n: int) -> str:
        asked = (context, msgid1, (msgid2, _unsigned(n)))
        text = self._find(asked, lambda it: it.npgettext(context, msgid1, msgid2, n))
        return text or super().npgettext(context, msgid1, msgid2, n)


_clients: dict[str | None, Client] = {}


def _shared_client() -> Client:
    """Web programs make a Translations for each request, and each client maps the region."""
    key = os.environ.get("MSGD_RUNTIME_DIR")
    return _clients.get(key) or _clients.setdefault(key, Client())


def translation(
    domain: str,
    localedir: str | os.PathLike[str] | None = None,
    languages: Iterable[str] | None = None,
    class_: Callable[[Any], gettext.NullTranslations] | None = None,
    fallback: bool = False,
) -> Translations:
    """Takes the place of gettext.translation. A domain with no file is never an error, whatever
    `fallback` says, since the daemon may come to serve it."""
    return Translations(domain, localedir, languages, class_=class_ or gettext.GNUTranslations)
