"""Writing reports through the command, and opening them in headless Chromium."""

import shutil

import pytest

from seqpat_sql._cli import main

BROWSERS = "chromium", "chromium-browser", "google-chrome"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]


@pytest.fixture
def write_report(url, tmp_path):
    def write(name, *options):
        path = tmp_path / "report.html"
        assert main(["report", name, "--db", url, "-o", str(path), *options]) == 0
        return path

    return write


# Playwright keeps an event loop running in this thread, which other modules must not inherit.
@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not executable:
        pytest.skip("no Chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=executable, args=OFFLINE)
        yield launched
        launched.close()


@pytest.fixture
def open_report(browser, write_report):
    """Opens a new report. Any error, dialog or further request in the page fails the test."""
    page = browser.new_page(viewport={"width": 1300, "height": 900}, reduced_motion="reduce")
    faults, requests, opened = [], [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: requests.append(request.url))

    def open_it(name, *options):
        opened.append(write_report(name, *options).as_uri())
        page.goto(opened[-1])
        return page

    yield open_it
    page.close()
    assert not faults
    assert requests == opened
