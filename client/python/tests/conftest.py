"""A real daemon over a scratch directory. `client/python/test` names the program in MSGD."""

from __future__ import annotations

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

import msgd

ORDERS = """\
.FACILITY ORD,1
.SEVERITY ERROR
NOSTOCK <only !UL unit!%S of !AS left>/FAO_COUNT=2
ANY <got !AS>/FAO_COUNT=1
WIDE <!@SQ and !@UQ>/FAO_COUNT=2
WHEN <due !%D>/FAO_COUNT=1
SHIPPED <100% shipped>/SUCCESS
QUEUED <queued>/INFORMATIONAL
LATE <late>/WARNING
LOST <lost>/FATAL
.END
"""
GERMAN = ".FACILITY ORD,1\n.SEVERITY ERROR\nNOSTOCK <nur noch !UL Stück !AS>/FAO_COUNT=2\n.END\n"


def wait_until(condition: Callable[[], object]) -> None:
    """The limit only ends a test that has already failed."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.002)


class Site:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.runtime_dir = root / "run"
        self.daemon: subprocess.Popen[bytes] | None = None
        (root / "msgd.toml").write_text('catalogs = ["catalogs"]\nregion = "file"\n')
        self.save("orders.msg", ORDERS)
        self.save("de/orders.msg", GERMAN)

    def save(self, name: str, text: str) -> None:
        path = self.root / "catalogs" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        (self.root / "draft").write_text(text, encoding="utf-8")
        (self.root / "draft").replace(path)

    def start(self) -> None:
        assert "MSGD" in os.environ, "run client/python/test, which builds the daemon"
        log = self.root / "log"
        command = [os.environ["MSGD"], "--config", "msgd.toml", "--runtime-dir", "run"]
        with log.open("w") as stderr:
            daemon = self.daemon = subprocess.Popen(command, cwd=self.root, stderr=stderr)
        wait_until(lambda: "ready" in log.read_text() or daemon.poll() is not None)
        assert daemon.poll() is None, log.read_text()

    def kill(self) -> None:
        if self.daemon:
            self.daemon.kill()
            self.daemon.wait()


@pytest.fixture
def site(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Site]:
    site = Site(tmp_path)
    monkeypatch.setenv("MSGD_RUNTIME_DIR", str(site.runtime_dir))
    monkeypatch.setenv("MSGD_LANGUAGE", "C")
    monkeypatch.delenv("MSGD_CATALOG", raising=False)
    msgd.set_fields(msgd.Fields.ALL)
    yield site
    site.kill()


@pytest.fixture
def client(site: Site) -> msgd.Client:
    site.start()
    return msgd.Client()
