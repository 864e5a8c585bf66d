import asyncio
import json
import os
import signal
import socket
import subprocess
import sys

import httpx
import pytest
import uvicorn

PASSWORD = "made-up words for tests"


def test_users_are_kept_from_the_terminal(soillab):
    assert soillab("user add Head --role administrator", typing=[PASSWORD]).code == 0
    assert soillab("user add Other", typing=["short"]).code == 2
    assert soillab("user disable head").code == 2
    assert "Head administrator" in soillab("user").text

    token = soillab("user token Head LIMS --json").json
    assert token["token"] not in soillab("user tokens --json").out
    assert "LIMS" in soillab("user tokens").out
    assert soillab("user revoke --json", token["id"]).json["tokens"] == []
    assert soillab("user password nobody", typing=[PASSWORD]).code == 2


def test_a_busy_port_is_named(soillab):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        outcome = soillab("serve --json --port", port)

    assert outcome.code == 1
    assert f"Port {port} is in use" in outcome.json["error"]["message"]


@pytest.mark.parametrize(
    "option",
    ["--port 70000", "--public-url lab", "--proxy *", "--certificate no.pem", "--private-key k"],
)
def test_a_faulty_option_is_refused_before_anything_listens(soillab, option):
    assert soillab(f"serve {option}").code == 2


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_the_server_prints_a_set_up_link_and_stops_cleanly_with_a_page_open(soillab):
    command = [sys.executable, "-m", "soillab", "serve", "--port", "0", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, env=os.environ, **pipes) as server:
        try:
            told = json.loads(server.stdout.readline())
            with httpx.Client(trust_env=False, timeout=60) as browser:
                assert browser.get(told["set_up"]).status_code == 200
                assert browser.get(told["url"] + "/healthz").json()["timers"] == "ok"
                server.send_signal(signal.SIGINT)
                assert server.communicate(timeout=60) == ("", "")
        finally:
            server.kill()

    assert server.returncode == 0
    assert told["url"].startswith("http://127.0.0.1:")


@pytest.mark.parametrize(("proxy", "warned"), [("", True), ("--proxy 127.0.0.1", False)])
def test_an_https_address_with_nothing_to_serve_it_is_warned_of(
    soillab, monkeypatch, proxy, warned
):
    loops = []
    monkeypatch.setattr(
        uvicorn.Server, "run", lambda s, _: loops.append(s.config.get_loop_factory())
    )

    outcome = soillab(f"serve --port 0 --public-url https://lab.example {proxy}")

    assert ("speaks plain http" in outcome.err) == warned
    assert loops == [asyncio.SelectorEventLoop]
