import os
import secrets

import pytest
from playwright.sync_api import expect

import coflowkit as ck
from coflowkit.widgets.kept import work as kept
from tools import browser as real
from tools.gestures import settled

expect.set_options(timeout=real.PATIENCE)


@pytest.fixture(scope="session")
def chromium():
    with real.chromium() as browser:
        if browser is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(real.NO_CHROMIUM)
        yield browser


@pytest.fixture
def page(chromium, request, tmp_path):
    """A page that may use only this machine, and fails the test on an error in our scripts."""
    permissions = ["clipboard-read", "clipboard-write"]
    context = chromium.new_context(viewport=real.SCREEN, permissions=permissions, has_touch=True)
    context.set_default_timeout(real.PATIENCE)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error.stack or ""))
    page.on("dialog", lambda dialog: dialog.accept())
    yield page
    folder = os.environ.get("COFLOWKIT_SCREENSHOTS", tmp_path)
    page.screenshot(path=f"{folder}/{request.node.name}.png")
    context.close()
    assert not [stack for stack in errors if "blob:" in stack or "file:" in stack]


@pytest.fixture(scope="session")
def lessons(tmp_path_factory):
    return tmp_path_factory.mktemp("lessons")


@pytest.fixture(scope="session")
def lab(chromium, lessons):
    with real.serving(["coflowkit", "lab", str(lessons), *real.LAB_OPTIONS]) as server:
        yield server


@pytest.fixture
def notebook(page, lab, lessons):
    """Open a lesson by name, or a new notebook of the cells given and run its first."""

    def start(*cells):
        name = cells[0]
        if not name.endswith(".ipynb"):
            name = f"{secrets.token_hex(4)}.ipynb"
            real.write_notebook(lessons / name, f"import coflowkit as ck\n{cells[0]}", *cells[1:])
        real.open_notebook(page, lab, name)
        if name != cells[0]:
            assert real.run_cell(page, 0) == ""
            page.locator(".ck").first.evaluate("e => e.scrollIntoView()")
        return page.locator(".ck").first

    yield start
    lab.end_kernels()
    (lessons / kept.FILE).unlink(missing_ok=True)


@pytest.fixture
def offline(page):
    """A page that has asked for nothing but files by the end of the test."""
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    yield page
    assert all(url.startswith(("file:", "data:")) for url in requests)


@pytest.fixture
def exported(offline, tmp_path):
    """Open an explorer as a page of its own."""

    def start(*arguments, **options):
        (view := ck.explore(*arguments, **options)).export(tmp_path / "page.html")
        assert (tmp_path / "page.html").stat().st_size < 2e6
        offline.goto((tmp_path / "page.html").as_uri())
        settled(explorer := offline.locator(".ck-explorer"))
        return explorer, view.lp

    return start
