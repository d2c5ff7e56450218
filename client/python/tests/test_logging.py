import logging
import pickle

import pytest

from msgd import Client, Key, LogAdapter, Severity

LOGGER = logging.getLogger("orders")
LOGGER.setLevel(logging.INFO)


@pytest.mark.parametrize(
    ("key", "level"),
    [
        ("ORD_SHIPPED", logging.INFO),
        ("ORD_QUEUED", logging.INFO),
        ("ORD_LATE", logging.WARNING),
        ("ORD_NOSTOCK", logging.ERROR),
        ("ORD_LOST", logging.CRITICAL),
        (0x0801_8008, logging.WARNING),
        ("ORD_UNKNOWN", logging.ERROR),
        (0x0FFF_8001, logging.ERROR),
        (0x0FFF_8004, logging.CRITICAL),
    ],
)
def test_the_severity_gives_the_level(
    client: Client, caplog: pytest.LogCaptureFixture, key: Key, level: int
) -> None:
    LogAdapter(LOGGER).log(key)
    assert caplog.record_tuples == [("orders", level, client.format(key))]


def test_a_record_names_the_message_and_the_caller(
    client: Client, caplog: pytest.LogCaptureFixture
) -> None:
    adapter = LogAdapter(LOGGER, client, fields="text")
    adapter.log("ORD_ANY", "100%s", exc_info=OSError("full"), extra={"order": 7})
    (record,) = caplog.records
    assert (record.getMessage(), record.filename) == ("Got 100%s", "test_logging.py")
    assert "OSError: full" in caplog.text
    sent = pickle.loads(pickle.dumps(vars(record)))
    assert (sent["msgd_symbol"], sent["msgd_code"], sent["order"]) == ("ORD_ANY", 0x0801_8012, 7)


def test_a_filtered_message_is_not_formatted(
    client: Client, caplog: pytest.LogCaptureFixture
) -> None:
    class Costly:
        def __str__(self) -> str:
            raise AssertionError("it was formatted")

    adapter = LogAdapter(LOGGER, client, levels={Severity.SUCCESS: logging.DEBUG})
    adapter.log("ORD_SHIPPED", Costly())
    adapter.log("ORD_LOST", Costly(), level=logging.DEBUG)
    adapter.log("ORD_LATE")
    assert caplog.messages == ["%ORD-W-LATE, late"]


def test_bad_fields_fail_when_the_adapter_is_made(client: Client) -> None:
    with pytest.raises(ValueError, match="COLOUR"):
        LogAdapter(LOGGER, client, fields="colour")
