import math
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import ORDERS, Site, wait_until

from msgd import Client

EDITED = ORDERS.replace("<late>", "<overdue>")


def test_an_edit_wakes_a_waiting_thread(site: Site, client: Client) -> None:
    before, seen = client["ORD_LATE"], client.version
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(client.wait, seen, 60)
        wait_until(waiting.running)
        site.save("orders.msg", EDITED)
        assert waiting.result() == seen + 1
    assert (before.text, client.text("ORD_LATE")) == ("late", "overdue")


def test_a_wait_ends_at_its_timeout(client: Client) -> None:
    assert [client.wait(timeout=seconds) for seconds in (-1, 0, 0.25)] == [None] * 3
    assert client.wait(0, math.inf) == client.version
    with pytest.raises(ValueError, match="timeout"):
        client.wait(timeout=math.nan)


def test_ctrl_c_ends_a_wait(client: Client) -> None:
    program = """\
import msgd, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
client = msgd.Client()
print(flush=True)
client.wait(timeout=600)
"""
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", program], stdout=pipe, stderr=pipe) as child:
        assert child.stdout
        child.stdout.readline()
        wait_until(lambda: ") S " in Path(f"/proc/{child.pid}/stat").read_text())
        child.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in child.communicate(timeout=60)[1]


def test_a_program_can_end_while_a_thread_waits(client: Client) -> None:
    program = """\
import msgd, threading
def follow(client=msgd.Client()):
    while True:
        client.wait(timeout=0.0001)
threading.Thread(target=follow, daemon=True).start()
"""
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_a_client_opened_first_finds_the_daemon(site: Site) -> None:
    client = Client(runtime_dir=site.runtime_dir)
    assert (client.version, client.is_stale, client.text("SS$_ABORT")) == (0, True, "abort")
    with pytest.raises(FileNotFoundError, match="region"):
        client.refresh()
    site.start()
    assert client.wait(0, 60)
    assert (client.is_stale, client.text("ORD_LATE")) == (False, "late")


def test_a_client_outlives_a_killed_daemon(site: Site, client: Client) -> None:
    site.kill()
    assert (client.is_stale, client.text("ORD_LATE")) == (True, "late")
    site.save("orders.msg", EDITED)
    site.start()
    wait_until(lambda: client.text("ORD_LATE") == "overdue")


def test_a_forked_child_sees_edits(site: Site, client: Client) -> None:
    seen = client.version
    child = os.fork()
    if child == 0:
        try:
            client.wait(seen, 60)
            os._exit(0 if client.text("ORD_LATE") == "overdue" else 1)
        finally:
            os._exit(2)
    site.save("orders.msg", EDITED)
    assert os.waitpid(child, 0) == (child, 0)
