import doctest
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from conftest import ORDERS, Site

import msgd
from msgd import Client, Fields, Severity, accept_language

NOSTOCK = 0x0801_800A


def test_the_installed_wheel_is_what_is_tested() -> None:
    assert Path(msgd.__file__).is_relative_to(sys.prefix)
    assert Path(msgd.__file__).with_name("py.typed").exists()


def test_the_docstring_example_runs(site: Site) -> None:
    assert doctest.testmod(msgd) == (0, 2)


def test_a_code_and_a_symbol_give_the_same_message(client: Client) -> None:
    message = client["ORD_NOSTOCK"]
    assert {message, client[NOSTOCK], client.get("ord_nostock")} == {message}
    assert (message.code, message.symbol, message.number) == (NOSTOCK, "ORD_NOSTOCK", 1)
    assert (message.facility, message.severity, message.ident) == ("ORD", Severity.ERROR, "NOSTOCK")
    assert (message.catalog, message.language, message.set) == ("orders", "C", None)
    assert message.text == client.text(NOSTOCK) == "only !UL unit!%S of !AS left"
    assert NOSTOCK in client


@pytest.mark.parametrize("key", ["ORD_NONE", 0x0FFF_8002, (1, 1), ""])
def test_an_unknown_key_is_absent_but_still_formats(client: Client, key: msgd.Key) -> None:
    assert (client.get(key), client.text(key), key in client) == (None, None, False)
    with pytest.raises(KeyError) as raised:
        client[key]
    assert raised.value.args == (key,)
    assert client.format(key).startswith("%NONAME-E-NOMSG, ")


@pytest.mark.parametrize(
    ("key", "error"),
    [(-1, ValueError), (1 << 32, ValueError), ((1, -1), ValueError)]
    + [(key, TypeError) for key in (None, 1.0, b"X", (1, 2, 3), ("a", 1))],
)
def test_a_malformed_key_is_refused(client: Client, key: Any, error: type[Exception]) -> None:  # noqa: ANN401
    with pytest.raises(error, match=r"message number|a key is"):
        client.get(key)


def test_a_named_catalog_keeps_its_own_codes(site: Site) -> None:
    site.save("rival.msg", ORDERS.replace("only", "just"))
    site.start()
    assert Client("rival")[NOSTOCK].text.startswith("just")
    assert Client("orders")[NOSTOCK].text.startswith("only")
    assert Client(supplement="rival")[NOSTOCK].catalog == "rival"


def test_languages_fall_back_message_by_message(client: Client) -> None:
    austrian = Client(language="de_AT")
    assert austrian.languages == ["de_AT", "de", "C"]
    assert (austrian[NOSTOCK].language, austrian["ORD_LATE"].language) == ("de", "C")
    assert austrian.format(NOSTOCK, 2, "Öl") == "%ORD-E-NOSTOCK, nur noch 2 Stück Öl"


def test_a_browsers_header_becomes_a_list_of_languages(client: Client) -> None:
    for header in ("x-elvish, fr;q=0.2, de-AT, \udcff", b"\xff, fr;q=0.2, de-AT"):
        assert accept_language(header) == "de_AT:de:fr:C"
        message = client.get(NOSTOCK, language=accept_language(header))
        assert message is not None
        assert message.language == "de"
    assert accept_language(None) == accept_language("") == "C"


def test_threads_share_a_client_in_their_own_languages(client: Client) -> None:
    def lines(language: str) -> set[str]:
        return {
            client.format(NOSTOCK, 1, "x", fields="text", language=language) for _ in range(999)
        }

    with ThreadPoolExecutor(8) as pool:
        seen = list(pool.map(lines, ["de", "fr"] * 4))
    assert seen == [{"Nur noch 1 Stück x"}, {"Only 1 unit of x left"}] * 4


def test_fields_are_set_for_a_call_or_for_the_process(client: Client) -> None:
    assert client.format("ORD_LATE", fields=Fields.SEVERITY | Fields.TEXT) == "%W, late"
    assert client.format("ORD_LATE", fields=Fields.NONE) == ""
    msgd.set_fields("/NOFACILITY")
    assert msgd.fields() == Fields.ALL & ~Fields.FACILITY
    assert client.format("ORD_LATE") == "%W-LATE, late"
    assert client.format("ORD_LATE", fields="/NOSEVERITY") == "%LATE, late"


def test_the_environment_chooses_language_and_fields(client: Client) -> None:
    program = "import msgd; print(msgd.Client().format('ORD_NOSTOCK', 1, 'x'))"
    environment = {**os.environ, "MSGD_LANGUAGE": "de", "MSGD_FIELDS": "ident,text"}
    output = subprocess.check_output([sys.executable, "-Xutf8", "-c", program], env=environment)
    assert output.decode() == "%NOSTOCK, nur noch 1 Stück x\n"


def test_bad_settings_are_refused_by_name(client: Client, tmp_path: Path) -> None:
    with pytest.raises(ValueError, match="etc"):
        Client("../etc")
    with pytest.raises(ValueError, match="de/x"):
        client.text(NOSTOCK, language="de/x")
    with pytest.raises(ValueError, match="COLOUR"):
        client.format(NOSTOCK, fields="colour")
    with pytest.raises(FileNotFoundError, match=r"gone\.msgc"):
        Client(supplement=tmp_path / "gone.msgc")
    with pytest.raises(ValueError, match=r"msgd\.toml"):
        Client(supplement=tmp_path / "msgd.toml")
