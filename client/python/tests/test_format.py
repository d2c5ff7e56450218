import os
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from conftest import Site

from msgd import Client


def test_arguments_are_filled_in(client: Client) -> None:
    assert client.format("ORD_NOSTOCK", 2, "tea") == "%ORD-E-NOSTOCK, only 2 units of tea left"
    widest = client.format("ORD_WIDE", -(1 << 63), (1 << 64) - 1, fields="text")
    assert widest == "-9223372036854775808 and 18446744073709551615"


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("!AS %s {0}", "!AS %s {0}"),
        ("a\0b", "a\0b"),
        (b"caf\xc3\xa9\xff", "café\ufffd"),
        (bytearray(b"x"), "x"),
        (Path("/var/stock"), "/var/stock"),
        (OSError("no room"), "no room"),
        (Decimal("1.50"), "1.50"),
        (None, "None"),
    ],
)
def test_other_objects_are_text(client: Client, value: object, shown: str) -> None:
    assert client.format("ORD_ANY", value, fields="text") == f"Got {shown}"


def test_an_undecodable_file_name_gives_a_line_that_can_be_printed(client: Client) -> None:
    line = client.format("ORD_ANY", os.fsdecode(b"a\xffb"), fields="text")
    assert line.encode().decode().replace("\ufffd", "") == "Got ab"


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (datetime(2031, 3, 4, 5, 6, 7, 80_000), " 4-MAR-2031 05:06:07.08"),
        (datetime(1969, 7, 20, 20, 17), "20-JUL-1969 20:17:00.00"),
        (timedelta(days=2, seconds=61), "   2 00:01:01.00"),
        (timedelta(), "   0 00:00:00.00"),
        (timedelta(days=-1), "<!%D? -1 day, 0:00:00>"),
    ],
)
def test_times_and_intervals_fill_a_date(client: Client, value: object, shown: str) -> None:
    assert client.format("ORD_WHEN", value, fields="text") == f"Due {shown}"


def test_a_missing_or_mistyped_argument_leaves_a_mark(client: Client) -> None:
    assert "only <!UL? two> unit" in client.format("ORD_NOSTOCK", "two")
    assert client.format("ORD_NOSTOCK", 2).endswith("of <!AS?> left")
    assert f"<!UL? {1 << 64}>" in client.format("ORD_NOSTOCK", 1 << 64, "tea")


def test_an_exception_in_str_reaches_the_caller(client: Client) -> None:
    class Unprintable:
        def __str__(self) -> str:
            raise RuntimeError("no words")

    with pytest.raises(RuntimeError, match="no words"):
        client.format("ORD_ANY", Unprintable())


def test_a_chain_continues_with_a_hyphen(client: Client) -> None:
    messages = ("ORD_ANY", "x"), ("RMS$_FNF",)
    assert client.chain(*messages) == "%ORD-E-ANY, got x\n-RMS-E-FNF, file not found"
    assert client.chain(*messages, fields="none") == ""
    with pytest.raises(TypeError, match="tuple"):
        client.chain(())


def test_numbered_catalogs_take_a_set_and_a_number(site: Site) -> None:
    site.save("tool.msg", "$set 2\n7 %s got %c for %.2f\n")
    site.save("ledger.mpe", "$SET 2\n7 ! has ! entries\n")
    site.start()
    tool = Client("tool")
    assert tool.format((2, 7), "tea", "é", 1.5) == "tea got é for 1.50"
    assert Client("ledger").format((2, 7), "cash", 3) == "cash has 3 entries"
    message = tool[2, 7]
    assert (message.set, message.number, message.code, message.severity) == (2, 7, None, None)
    assert (message.symbol, message.facility, message.ident) == (None, None, None)


def test_the_capital_does_not_fall_on_an_argument(client: Client) -> None:
    lines = client.chain(("SS$_ABORT",), ("SHR$_CREATED", "a.dat"), fields="text")
    assert lines == "Abort\na.dat created"
