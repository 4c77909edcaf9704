"""The report's figures: whole on their line, with their units, and with their meaning."""

import re
from dataclasses import replace

import pytest
from report_days import day_of_large_figures, whole_day
from rich.console import Console
from writer_days import MARKUP, small_day

from hfcvrp.commands.display.plan_report import parts
from hfcvrp.formats.plans.json_writer import result, summary_row
from hfcvrp.reports.rendering import render
from hfcvrp.reports.totals import ev_usage_note

SCREENS = [(360, "screen"), (700, "screen"), (1024, "screen"), (1300, "screen"), (703, "print")]

# Each figure on view, whatever elements it is cut into, and whether it is wrapped or cut off.
MEASURE = r"""
const FIGURE = /\d+([.,:\u2013]\d+)*(%| h \d\d| (km|kWh|kg|m3|min|stops?|trips?)\b)?/g;
const blocks = new Map();
const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
while (walker.nextNode()) {
  const node = walker.currentNode;
  let block = node.parentElement;
  if (!block.checkVisibility()) continue;
  while (getComputedStyle(block).display === "inline") block = block.parentElement;
  if (!blocks.has(block)) blocks.set(block, []);
  blocks.get(block).push(...node.data.split("").map((letter, at) => ({ letter, node, at })));
}
return [...blocks].flatMap(([block, letters]) =>
  [...letters.map((each) => each.letter).join("").matchAll(FIGURE)].map((match) => {
    const [first, last] = [letters[match.index], letters[match.index + match[0].length - 1]];
    const range = new Range();
    range.setStart(first.node, first.at);
    range.setEnd(last.node, last.at + 1);
    const [boxes, room] = [[...range.getClientRects()], block.getBoundingClientRect()];
    const wrapped = boxes.some((box) => Math.abs(box.top - boxes[0].top) > 3);
    return [match[0], wrapped || boxes.some((box) => box.right > room.right + 1)];
  }),
);
"""


def report(plan):
    return render(".html", plan, tiles="none")


def lay_out(page, media):
    page.run("layOut(arguments[0])", media == "print")


@pytest.mark.parametrize("scale", [1, 1234.5, 123_456_789.1])
def test_no_figure_is_wrapped_or_cut_at_any_width_or_on_paper(show, scale):
    notes = [f"{'leave 1,250.75 kg by 10:30 or ' * node}call" for node in range(8)]
    labels = [f"{5_551_001_234_567 + node}" for node in range(8)]
    page = show(report(day_of_large_figures(scale, columns={"Notes": notes}, labels=labels)))
    for width, media in SCREENS:
        with page.narrowed(width, media):
            lay_out(page, media)
            page.run("showTip([served[1]])")
            figures = page.run(MEASURE)
            assert {"75 km", "2 h 20", "1,250.75 kg", labels[1]} <= {text for text, _ in figures}
            assert [text for text, broken in figures if broken] == [], (width, media)
            assert page.overflow() <= 0, (width, media)


@pytest.mark.parametrize("text", ["W" * 150, "7" * 150, "1-2," * 40, "+44 20 " * 30])
def test_long_text_still_wraps(show, text):
    ev, diesel = whole_day().problem.fleet
    zone = replace(day_of_large_figures().problem.zones[0], name=text)
    plan = whole_day(
        name=text,
        fleet=[replace(ev, driver=text), diesel],
        labels=[text] * 8,
        columns={"Notes": [text] * 8},
        zones=[zone],
        left_out={text: text},
    )
    page = show(report(plan))
    widest = """return Math.max(...[...document.querySelectorAll(
        "td:not([colspan]), dd, .legend > *")].map((box) => box.scrollWidth))"""
    for width, media in SCREENS:
        with page.narrowed(width, media):
            lay_out(page, media)
            assert page.overflow() <= 0, (width, media)
            beyond = "const list = $('#fleet .scroll'); return list.scrollWidth - list.clientWidth"
            assert page.run(beyond) <= 0, (width, media)
            assert page.run(widest) <= width, (width, media)


def test_a_column_with_no_room_on_paper_goes_below_its_row(show):
    paper = show(report(day_of_large_figures(123_456_789.1))).printed()
    assert "Charge left: 8 kWh" in paper
    assert "1,111,111,101.9 kg" in paper


@pytest.mark.parametrize(
    ("units", "gauges", "demand", "volume"),
    [
        ({}, ["9 / 10", "1 / 2 volume"], "6", "0.004"),
        ({"": "kg", "volume": "m3"}, ["9 / 10 kg", "1 / 2 m3 volume"], "6 kg", "0.004 m3"),
        ({"volume": "Volume"}, ["9 / 10", "1 / 2 Volume"], "6", "0.004 Volume"),
        ({"": f"({MARKUP}"}, [f"9 / 10 ({MARKUP}", "1 / 2 volume"], f"6 ({MARKUP}", "0.004"),
    ],
)
def test_a_load_has_its_unit_where_that_is_known(show, units, gauges, demand, volume):
    page = show(report(whole_day(units=units, demands={"volume": [0, 0.004, 0, 1, 0, 0, 0, 0]})))
    assert page.rows("#vehicles")[0][3].splitlines() == gauges
    headers = [header.get_attribute("textContent") for header in page.all("#itinerary th")]
    first = dict(zip(headers, page.rows("#itinerary")[0], strict=True))
    assert (first["Demand"], first["Demand volume"]) == (demand, volume)
    assert page.errors() == []


def test_one_parcel_is_not_plural(show):
    page = show(report(whole_day(units={"": "parcels"})))
    assert "1 parcel" in page.rows("#undelivered")[0]


def test_ev_usage_above_all_of_the_range_is_explained_wherever_it_is_read(show):
    plan = whole_day()  # 60 km on a battery that lasts for 50
    meaning = "of all EVs' range on one charge; charging between trips takes it past 100%"
    record, console = result(plan), Console(width=200, record=True)
    console.print(*parts(plan, record, summary_row(record)))
    assert record["ev_usage"] == 1.2
    assert f"EV Usage is 120% {meaning}." in console.export_text()
    assert f"EV usage\n120%\n{meaning}" in show(report(plan)).one(".totals").text
    assert meaning in " ".join(re.findall(r">([^<>]+)</text>", render(".svg", plan).decode()))


def test_ev_usage_names_charging_only_where_that_is_the_cause():
    assert ev_usage_note(small_day()) == "of all EVs' range on one charge"
    ev, diesel = small_day().problem.fleet
    stranded = small_day(fleet=[replace(ev, range=5), diesel])
    assert ev_usage_note(stranded).endswith("which is more than they can drive")
