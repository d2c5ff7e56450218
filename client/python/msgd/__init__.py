"""Messages from the msgd daemon's shared memory. A saved catalog shows in the next lookup.

>>> import msgd
>>> msgd.Client().format("SHR$_OPENIN", "stock.dat")
'%SYSTEM-W-OPENIN, error opening stock.dat as input'
"""

from ._gettext import Translations, translation
from ._logging import LEVELS, LogAdapter
from ._msgd import Client, Message, __version__, accept_language, fields, set_fields
from ._types import Fields, Key, Severity

__all__ = [
    "LEVELS",
    "Client",
    "Fields",
    "Key",
    "LogAdapter",
    "Message",
    "Severity",
    "Translations",
    "__version__",
    "accept_language",
    "fields",
    "set_fields",
    "translation",
]
