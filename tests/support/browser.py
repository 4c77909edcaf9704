"""A real Chromium that can resolve no outside host, and the page that it shows."""

import base64
import io
import os
import shutil
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image, ImageColor
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = [
    "--headless",
    "--window-size=1300,1000",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {names[0]}")
    return found


def start_chromium(site_data=True):
    options = webdriver.ChromeOptions()
    if not site_data:  # the setting that blocks cookies blocks all storage
        blocked = {"profile.default_content_setting_values.cookies": 2}
        options.add_experimental_option("prefs", blocked)
    options.binary_location = program("chromium", "chromium-browser")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Chromium has no sandbox for root
    for flag in FLAGS + ["--no-sandbox"] * as_root:
        options.add_argument(flag)
    return webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver")))


class Page:
    def __init__(self, browser):
        self.browser = browser
        self.run = browser.execute_script

    def wait(self, condition):
        return WebDriverWait(self.browser, 60, 0.05).until(lambda _: condition())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def one(self, selector):
        return self.browser.find_element("css selector", selector)

    def rows(self, table):
        script = """return [...document.querySelectorAll(arguments[0])].map(
            row => [...row.cells].map(cell => cell.innerText))"""
        return self.run(script, f"{table} tbody tr")

    def pixels(self, colour, selector="#map"):
        """The x, y of each pixel of that colour."""
        image = Image.open(io.BytesIO(self.one(selector).screenshot_as_png)).convert("RGB")
        same = (np.asarray(image) == ImageColor.getrgb(colour)).all(axis=2)
        return np.argwhere(same)[:, ::-1]

    def shows(self, colour, selector="#map"):
        return len(self.pixels(colour, selector)) > 10

    def pointer_at(self, x, y):
        """Actions that begin at this pixel of the map."""
        left, top = self.run("const r = map.box.getBoundingClientRect(); return [r.left, r.top]")
        actions = ActionBuilder(self.browser, duration=0)
        actions.pointer_action.move_to_location(int(left + x), int(top + y))
        return actions

    def tip_at(self, x, y):
        self.pointer_at(x, y).perform()
        return self.one("#tip").text.splitlines()

    def place_of(self, node):
        return self.run("return map.pixel(arguments[0])", node)

    def errors(self):
        return [entry["message"] for entry in self.browser.get_log("browser")]

    def overflow(self):
        """By how many pixels the page is wider than it should be."""
        return self.run("return document.documentElement.scrollWidth") - self.width

    @contextmanager
    def narrowed(self, width, media="screen"):
        self.width, command = width, self.browser.execute_cdp_cmd
        size = {"width": width, "height": 740, "deviceScaleFactor": 1, "mobile": False}
        command("Emulation.setDeviceMetricsOverride", size)
        command("Emulation.setEmulatedMedia", {"media": media})
        try:
            yield
        finally:
            command("Emulation.clearDeviceMetricsOverride", {})
            command("Emulation.setEmulatedMedia", {"media": ""})

    def printed(self):
        """The text that reaches the paper, with its white space made single."""
        pdf = self.browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]
        command = [program("pdftotext"), "-raw", "-", "-"]
        done = subprocess.run(command, input=base64.b64decode(pdf), capture_output=True, check=True)
        return " ".join(done.stdout.decode().split())


class Phone(Page):
    """Opens pages as files, as a driver does."""

    def __init__(self, browser, folder):
        super().__init__(browser)
        self.folder, self.runs_scripts = folder, True

    def open(self, html, name="page.html"):
        (self.folder / name).write_bytes(html)
        self.browser.get((self.folder / name).as_uri())
        return self.started()

    def started(self):
        """Once the page's script has read the ticks, which it does a moment after loading."""
        if self.runs_scripts:
            ready = "return document.body.dataset.ready || !document.scripts[0]"
            self.wait(lambda: self.run(ready))
        return self

    def tap(self, selector):
        target = self.one(selector)
        self.run("arguments[0].scrollIntoView({block: 'center'})", target)
        target.click()

    @contextmanager
    def scripts(self, allowed):
        command = self.browser.execute_cdp_cmd
        command("Emulation.setScriptExecutionDisabled", {"value": not allowed})
        self.runs_scripts = allowed
        try:
            yield
        finally:
            self.runs_scripts = True
            command("Emulation.setScriptExecutionDisabled", {"value": False})

    def sheets(self):
        """The text of each printed sheet, with its white space made single."""
        pdf = self.browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]
        (self.folder / "page.pdf").write_bytes(base64.b64decode(pdf))
        text = subprocess.check_output(
            [program("pdftotext"), "-raw", self.folder / "page.pdf", "-"]
        )
        return [" ".join(sheet.split()) for sheet in text.decode().split("\f")[:-1]]
