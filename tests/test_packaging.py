"""What pip is asked for on each system, and the notices that wheels and pages carry."""

import re
import runpy
from importlib.util import find_spec
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet
from report_days import whole_day

from hfcvrp.reports.pages import bokeh_scripts
from hfcvrp.reports.rendering import render
from hfcvrp.roads.programs import WHEELS

ROOT = Path(__file__).resolve().parents[1]
RESOLVES = runpy.run_path(str(ROOT / ".ci/resolves.py"))
PROJECT, SYSTEMS, applying = RESOLVES["PROJECT"], RESOLVES["SYSTEMS"], RESOLVES["applying"]
BOKEH_NOTICES = ROOT / "src/hfcvrp/reports/templates/bokeh-notices.txt"


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.15"])
@pytest.mark.parametrize("title", SYSTEMS)
def test_osrm_is_asked_for_only_in_the_release_that_has_a_wheel(title, python):
    system = SYSTEMS[title]
    asked = applying(PROJECT["optional-dependencies"]["roads"], system.markers(python))
    releases = [str(each.specifier) for each in asked if each.name == "osrm-bindings"]
    release, tag = WHEELS[system.platform, system.machine]
    assert releases == ([f"=={release}"] if python != "3.11" and tag in system.tags else [])


@pytest.mark.parametrize("file", ["Makefile", ".ci/platforms/common.sh"])
def test_the_builds_take_osrm_from_the_same_releases(file):
    (limits,) = re.findall(r'"osrm-bindings(.*?)"', (ROOT / file).read_text("utf-8"))
    releases = {release for release, _ in WHEELS.values()}
    assert set(SpecifierSet(limits).filter({*releases, "0.3.0", "26.8.0", "26.11.0"})) == releases


@pytest.mark.parametrize("title", SYSTEMS)
def test_only_apple_silicon_gets_a_second_cbc(title):
    asked = {r.name: r for r in applying(PROJECT["dependencies"], SYSTEMS[title].markers("3.13"))}
    assert not asked["pulp"].extras
    assert "4.0.0" not in asked["pulp"].specifier
    assert ("cbcbox" in asked) == ("Apple silicon" in title)


def test_the_texts_that_the_notices_name_are_those_that_ship():
    shipped = {file.name for pattern in PROJECT["license-files"] for file in ROOT.glob(pattern)}
    notices = (ROOT / "THIRD-PARTY-NOTICES.md").read_text("utf-8")
    named = set(re.findall(r"([\w-]+\.txt)`", notices)) - {"COPYING.txt"}
    assert shipped == {"THIRD-PARTY-NOTICES.md", *named}


def test_a_page_with_bokehjs_carries_its_licence_and_those_of_its_libraries():
    notices = BOKEH_NOTICES.read_text("utf-8")
    assert not re.search("</|<!--", notices)  # either could end or hide the end of its element
    for page in (bokeh_scripts("bokeh"), render(".html", whole_day(), tiles="none").decode()):
        assert "Copyright (c) Anaconda, Inc., and Bokeh Contributors" in page
        assert page.count(notices) == 1


def test_each_library_within_bokehjs_has_a_notice():
    scripts = Path(find_spec("bokeh").origin).parent / "server/static/js"
    text = "".join((scripts / name).read_text("utf-8") for name in ("bokeh.js", "bokeh-api.js"))
    folders = set(re.findall(r"^/\* ((?:@[\w-]+/)?[\w.-]+)/\S+ \*/ function", text, re.MULTILINE))
    own = {"api", "client", "core", "document", "embed", "models", "protocol", "styles"}
    titles = " ".join(
        re.findall("^==== (.*) ====$", BOKEH_NOTICES.read_text("utf-8"), re.MULTILINE)
    )
    assert "proj4" in folders
    assert folders - own <= set(titles.lower().split())
