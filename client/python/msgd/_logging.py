"""Messages as records of the standard `logging` module."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from types import MappingProxyType

from ._msgd import Client, Message
from ._types import Fields, Key, Severity

LEVELS: Mapping[Severity, int] = MappingProxyType(
    {
        Severity.SUCCESS: logging.INFO,
        Severity.INFORMATIONAL: logging.INFO,
        Severity.WARNING: logging.WARNING,
        Severity.ERROR: logging.ERROR,
        Severity.FATAL: logging.CRITICAL,
    }
)

_SEVERITY_BITS = 0b111


class LogAdapter:
    """Logs messages by key, each at the level that its severity maps to."""

    def __init__(
        self,
        logger: logging.Logger,
        client: Client | None = None,
        *,
        fields: Fields | str | None = None,
        levels: Mapping[Severity, int] = LEVELS,
    ) -> None:
        """`levels` need name only the severities that differ from `msgd.LEVELS`."""
        self.logger = logger
        self.client = Client() if client is None else client
        self._fields = fields
        self._levels = {**LEVELS, **levels}
        # A bad setting should fail now, not when the first error is being reported.
        self.client.chain(fields=fields)

    def log(
        self,
        key: Key,
        /,
        *args: object,
        level: int | None = None,
        exc_info: bool | BaseException | None = None,
        stack_info: bool = False,
        stacklevel: int = 1,
        extra: Mapping[str, object] | None = None,
    ) -> None:
        """Logs one message. The keywords other than `level` are those of `Logger.log`."""
        message = self.client.get(key)
        if level is None:
            level = self._level(key, message)
        if self.logger.isEnabledFor(level):
            # With no arguments, logging leaves a `%` in the line alone.
            self.logger.log(
                level,
                self.client.format(key, *args, fields=self._fields),
                exc_info=exc_info,
                stack_info=stack_info,
                stacklevel=stacklevel + 1,
                extra={**_attributes(message), **(extra or {})},
            )

    def _level(self, key: Key, message: Message | None) -> int:
        if message is None:
            # A missing message is a fault in itself, so it is never filtered out as news.
            is_fatal = isinstance(key, int) and key & _SEVERITY_BITS == Severity.FATAL.value
            return self._levels[Severity.FATAL if is_fatal else Severity.ERROR]
        return self._levels[message.severity or Severity.INFORMATIONAL]


def _attributes(message: Message | None) -> dict[str, object]:
    """Plain values, so that a record can be pickled or written as JSON."""
    names = ("catalog", "symbol", "code", "facility", "ident")
    return {f"msgd_{name}": getattr(message, name) if message else None for name in names}
