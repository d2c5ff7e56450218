"""usage: signatures.py OLD.json NEW.json

Fails if a signature, a field's type or a trait's implementation in one crate's rustdoc JSON is not
in the other's. cargo-semver-checks does not compare types.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Item = dict[str, Any]

# The parts of an item that hold types. Its name, its value and its members are not among them.
TYPED = ("sig", "generics", "type", "bounds")
# rustdoc lists these, but a program on a stable toolchain cannot name them.
UNSTABLE_TRAITS = ("Freeze", "StructuralPartialEq", "UnsafeUnpin")


def spelled(value: object) -> str:
    """A type or a signature, less what may differ between builds: ids, modules, argument names."""
    if isinstance(value, list):
        return ", ".join(map(spelled, value))
    if not isinstance(value, dict):
        return str(value)
    if "id" in value and "path" in value:
        arguments = spelled(value["args"] or "")
        return str(value["path"].split("::")[-1]) + (f"<{arguments}>" if arguments else "")
    if "is_c_variadic" in value:
        inputs = spelled([it for _name, it in value["inputs"]])
        return f"fn({inputs}) -> {spelled(value['output'] or '()')}"
    parts = [(key, spelled(it)) for key, it in value.items() if it]
    plain = ("resolved_path", "primitive", "generic", "angle_bracketed", "args", "type")
    return " ".join(text if key in plain else f"{key}({text})" for key, text in parts if text)


def members(inner: Item) -> list[int | None]:
    """The ids of an item's fields, variants, associated items and implementations."""
    found = [it for key in ("items", "variants", "fields", "impls") for it in inner.get(key, [])]
    if isinstance(inner.get("kind"), dict):
        (shape,) = inner["kind"].values()
        found += shape if isinstance(shape, list) else shape["fields"]
    return found


def signatures(index: dict[str, Item], item: Item, path: str) -> Iterator[str]:
    """A line for `item`, which a program reaches as `path`, and for all that is within it."""
    ((kind, inner),) = item["inner"].items()
    if kind == "struct_field":
        yield f"{path}: {spelled(inner)}"
        return
    if not isinstance(inner, dict):
        yield f"{path}: {kind}"
        return
    if kind == "impl":
        trait = spelled(inner["trait"] or "")
        if inner["blanket_impl"] or inner["is_negative"] or trait in UNSTABLE_TRAITS:
            return
        if trait:
            path = f"<{spelled(inner['for'])} as {trait}>"
    yield f"{path}: {kind} {spelled({key: inner.get(key) for key in TYPED})}".rstrip()
    is_trait_impl = kind == "impl" and inner["trait"]
    for member in filter(None, (index.get(str(it)) for it in members(inner))):
        if use := member["inner"].get("use"):
            within = path if use["is_glob"] else f"{path}::{use['name']}"
            if target := index.get(str(use["id"])):
                yield from signatures(index, target, within)
            else:
                yield f"{within}: from another crate"
        # The trait settles its methods' signatures.
        elif not (is_trait_impl and "function" in member["inner"]):
            within = f"{path}::{member['name']}" if member["name"] else path
            yield from signatures(index, member, within)


def read(file: str) -> set[str]:
    crate = json.loads(Path(file).read_bytes())
    root = crate["index"][str(crate["root"])]
    return set(signatures(crate["index"], root, root["name"]))


def main(old_file: str, new_file: str) -> int:
    old, new = read(old_file), read(new_file)
    for line in sorted(old - new):
        print(f"  was  {line}")
        name = line.split(": ")[0]
        for now in sorted(it for it in new - old if it.startswith(f"{name}: ")) or ["gone"]:
            print(f"  now  {now}")
    print(f"  {len(old & new)} of {len(old)} signatures are unchanged")
    return 1 if old - new else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
