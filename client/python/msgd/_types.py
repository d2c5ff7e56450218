"""The plain values that calls take and give."""

import enum
from typing import Union

Key = Union[int, str, tuple[int, int]]
"""A code, a symbol, or (set, number)."""


class Severity(enum.Enum):
    """How serious a message is. The value is the low three bits of its code."""

    WARNING = 0
    SUCCESS = 1
    ERROR = 2
    INFORMATIONAL = 3
    FATAL = 4


class Fields(enum.IntFlag):
    """Which parts of `%FACILITY-L-IDENT, text` are shown. The bits are those of $GETMSG."""

    NONE = 0
    TEXT = 1
    IDENT = 2
    SEVERITY = 4
    FACILITY = 8
    ALL = 15
