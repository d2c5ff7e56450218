"""Time msgd's Python package beside a dict and the gettext module.

usage: race.py ROUNDS

It runs in the directory that msgd-bench prepared. For each round and contender, it prints a name
and the nanoseconds for a call, which include the loop's own.
"""

from __future__ import annotations

import gettext
import os
import random
import sys
import time
from pathlib import Path
from typing import Any, Callable, NamedTuple

import msgd

LEAST_KEYS = 65536


class Message(NamedTuple):
    """`peers::table` writes these fields."""

    code: str
    set: str
    number: str
    symbol: str
    msgid: str
    raw: str
    line_format: str
    line: str
    text_alone: str
    mark: str
    arguments: str
    peer_arguments: str

    def key(self) -> msgd.Key:
        return int(self.code) or (int(self.set), int(self.number))


def read_messages() -> list[Message]:
    fields = Path("messages").read_bytes().decode().split("\0")[:-1]
    count = len(Message._fields)
    return [Message(*fields[at : at + count]) for at in range(0, len(fields), count)]


def values(words: str) -> tuple[Any, ...]:
    return tuple(int(word) if word.isdigit() else word for word in words.split())


def contenders(messages: list[Message]) -> dict[str, tuple[Callable[[], object], list[str]]]:
    """For each name, one pass over the keys and what it must give."""
    has_codes = messages[0].code != "0"
    client = msgd.Client(None if has_codes else os.environ["BENCH_CATALOG"], "C")
    table = {m.key(): m.raw for m in messages}
    translate = gettext.translation("bench", ".", ["en_US"]).gettext

    order = list(range(len(messages))) * -(-LEAST_KEYS // len(messages))
    random.Random(1).shuffle(order)
    calls = [((m.key(), *values(m.arguments)), m.msgid, values(m.peer_arguments)) for m in messages]
    all_keys = list(table)
    keys, lines = [all_keys[i] for i in order], [calls[i] for i in order]
    raw, whole = [messages[i].raw for i in order], [messages[i].line for i in order]
    text, line, get = client.text, client.format, table.get
    return {
        "python_code": (lambda: [text(key) for key in keys], raw),
        "python_dict": (lambda: [get(key) for key in keys], raw),
        "python_line": (lambda: [line(*call) for call, _, _ in lines], whole),
        "python_gettext": (lambda: [translate(msgid) % args for _, msgid, args in lines], whole),
    }


def main(rounds: int) -> None:
    entered = contenders(read_messages())
    for _ in range(rounds):
        for name, (one_pass, expected) in entered.items():
            one_pass()
            start = time.thread_time_ns()
            results = one_pass()
            took = time.thread_time_ns() - start
            if results != expected:
                sys.exit(f"{name} gave a wrong result")
            del results
            print(name, took / len(expected))


if __name__ == "__main__":
    main(int(sys.argv[1]))
