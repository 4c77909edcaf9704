"""Pages shown in a real Chromium, for a mouse or a finger."""

import pytest
from browser import Page, start_chromium


@pytest.fixture(scope="module")
def browser():
    with start_chromium() as chromium:
        yield chromium


@pytest.fixture
def show(browser, tmp_path):
    def show(html):
        page = Page(browser)
        page.errors()  # those of the page before
        (tmp_path / "plan.html").write_bytes(html)
        browser.get((tmp_path / "plan.html").as_uri())
        page.wait(lambda: page.run("return document.body.dataset.ready || !document.scripts[0]"))
        return page

    return show


@pytest.fixture
def tap(browser):
    """Makes the browser a phone. Taps an element in its middle, or at a pixel from its top left."""
    command = browser.execute_cdp_cmd

    def tap(element, at=None):
        script = """arguments[0].scrollIntoView({block: "center", behavior: "instant"});
            window.tapped = false;
            addEventListener("click", () => (window.tapped = true), {capture: true, once: true});
            return arguments[0].getBoundingClientRect()"""
        box = browser.execute_script(script, element)
        x, y = at or (box["width"] / 2, box["height"] / 2)
        finger = {"x": box["left"] + x, "y": box["top"] + y}
        command("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [finger]})
        command("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        Page(browser).wait(lambda: browser.execute_script("return window.tapped"))

    screen = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True}
    command("Emulation.setDeviceMetricsOverride", screen)
    command("Emulation.setTouchEmulationEnabled", {"enabled": True})
    yield tap
    command("Emulation.setTouchEmulationEnabled", {"enabled": False})
    command("Emulation.clearDeviceMetricsOverride", {})
