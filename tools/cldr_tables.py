#!/usr/bin/env python3
"""Writes client/format/src/language/cldr.rs from Debian's unicode-cldr-core and locales."""

import re
import textwrap
import xml.etree.ElementTree as ET
from collections.abc import Iterable
from pathlib import Path

CLDR = Path("/usr/share/unicode/cldr/common")
GLIBC = Path("/usr/share/i18n/SUPPORTED")
OUTPUT = Path(__file__).resolve().parent.parent / "client/format/src/language/cldr.rs"

NOT_LANGUAGES = {"mis", "mul", "und", "zxx"}
# CLDR gives these another script than their languages', but glibc's locales do not.
AS_IN_GLIBC = {"sd_IN", "sr_ME"}

Row = tuple[str, str, str]


def elements(file: str, tag: str) -> list[ET.Element]:
    return list(ET.parse(CLDR / file).iter(tag))


def valid(kind: str) -> list[str]:
    """The regular subtags of one kind. The file writes `Hans Hant` as `Hans~t`."""
    names = []
    for group in elements(f"validity/{kind}.xml", "id"):
        for word in (group.text or "").split() if group.get("idStatus") == "regular" else []:
            first, _, last = word.partition("~")
            names += [
                first[:-1] + chr(c) for c in range(ord(first[-1]), ord(last or first[-1]) + 1)
            ]
    return names


def languages() -> list[Row]:
    likely: dict[str, Row] = {}
    for entry in elements("supplemental/likelySubtags.xml", "likelySubtag"):
        code, script, territory = entry.attrib["to"].split("_")
        likely[entry.attrib["from"]] = (code, script, territory)
    in_glibc = sorted(set(re.findall(r"^([a-z]+)_([A-Z]+)", GLIBC.read_text(), re.MULTILINE)))
    named = {entry.attrib["type"] for entry in elements("main/en.xml", "language")}
    codes = {code for code in named if code.isalpha()} | {code for code, _ in in_glibc}

    rows = []
    for code in sorted(codes - NOT_LANGUAGES):
        own = [territory for other, territory in in_glibc if other == code]
        _, script, home = likely.get(code, (code, "", own[0] if own else ""))
        rows.append((code, script, home))
        abroad = [
            row
            for name, row in likely.items()
            if name.startswith(f"{code}_")
            if row[1] != script and row[2] != home and row == likely.get(f"{code}_{row[2]}")
            if f"{code}_{row[2]}" not in AS_IN_GLIBC
        ]
        if abroad:
            taken = {home} | {row[2] for row in abroad}
            abroad += [(code, script, territory) for territory in own if territory not in taken]

        def order(row: Row) -> tuple[bool, bool, Row]:
            is_home = likely.get(f"{row[0]}_{row[1]}") == row
            return (not is_home, not (CLDR / "main" / f"{'_'.join(row)}.xml").exists(), row)

        rows += sorted(set(abroad), key=order)
    return rows


def latin_america() -> list[str]:
    parents = elements("supplemental/supplementalData.xml", "parentLocale")
    (names,) = [it.attrib["locales"] for it in parents if it.attrib["parent"] == "es_419"]
    return [name.removeprefix("es_") for name in names.split()]


def words(doc: str, name: str, all_words: Iterable[str]) -> str:
    lines = " \\\n    ".join(textwrap.wrap(" ".join(all_words), 92))
    return f'\n/// {doc}\npub(super) const {name}: &str = "\\\n    {lines}";\n'


def main() -> None:
    rows = [f"{code:.<3}{script:.<4}{territory:.<3} " for code, script, territory in languages()]
    table = "\\\n    ".join("".join(rows[at : at + 8]) for at in range(0, len(rows), 8))
    dtd = (CLDR / "dtd/ldml.dtd").read_text()
    (version,) = re.findall(r'cldrVersion CDATA #FIXED "([\d.]+)"', dtd)
    OUTPUT.write_text(
        f"//! Written by `tools/cldr_tables.py` from Unicode's CLDR {version} and glibc's list of"
        " locales.\n//! The data is © 1991-2022 Unicode, Inc.; see `LICENSE-UNICODE`.\n\n"
        "/// Rows of a code, a script and a territory, padded with dots and ascending by code. A\n"
        "/// language's first row is its usual script and territory. If some territories write it\n"
        "/// in another script, further rows list them, the commonest first.\n"
        f'pub(super) const LANGUAGES: &str = "\\\n    {table}";\n'
        + words("ISO 15924.", "SCRIPTS", valid("script"))
        + words("ISO 3166.", "TERRITORIES", valid("region"))
        + words("BCP 47.", "VARIANTS", valid("variant"))
        + words("Where Spanish is that of area 419.", "LATIN_AMERICA", latin_america())
    )


if __name__ == "__main__":
    main()
