import os
import shutil

import pytest
from argon2 import PasswordHasher
from playwright.sync_api import expect, sync_playwright

from soillab.adapters.store.accounts import credentials
from support.browser import Site
from support.places import lacking
from support.web import ROLES, serving

CHROMIUM = os.environ.get("SOILLAB_CHROMIUM") or shutil.which("chromium")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    if not CHROMIUM:
        lacking("chromium is neither on PATH nor named in SOILLAB_CHROMIUM")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield launched
        launched.close()


@pytest.fixture
def users():
    return ROLES


@pytest.fixture
def site(browser, bench, users, monkeypatch):
    cheap = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
    monkeypatch.setattr(credentials, "HASHER", cheap)
    with serving(bench, users=users) as web:
        running = Site(web, browser)
        yield running
        running.close()
    assert running.faults == []
