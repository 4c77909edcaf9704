"""Ticks, in a real Chromium as wide as a phone, on pages that are opened as files."""

from datetime import date

import pytest
from browser import Phone, start_chromium
from report_days import whole_day

from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.rules.scoring import score

MONDAY, TUESDAY = date(2027, 3, 1), date(2027, 3, 2)
FILL_STORAGE = """for (let size = 1 << 23, n = 0; size; ) {
    try { localStorage.setItem(String.fromCharCode(200 + n++), "x".repeat(size - 1)) }
    catch { size >>= 1 } }"""


@pytest.fixture
def phone(browser, tmp_path):
    phone = Phone(browser, tmp_path)
    with phone.narrowed(360):
        phone.open(b"<p>").run("localStorage.clear()")
        yield phone
    assert phone.errors() == []


def page(plan=None, today=MONDAY, name="ev.html"):
    return driver_pages(plan or whole_day(), today)[name]


def tick(phone, *names):
    for name in names:
        phone.tap(f'[data-tick="{name}"]')


def ticked(phone):
    return [box.get_attribute("data-tick") for box in phone.started().all("input:checked")]


def warned(phone):
    return "Ticks are not kept" in phone.one("body").text


def test_ticks_of_stops_and_parcels_survive_a_reload_and_can_be_taken_back(phone):
    tick(phone.open(page()), "done:A", "done:C", "loaded:B", "done:C")
    phone.browser.refresh()
    assert ticked(phone) == ["done:A", "loaded:B"]
    assert not warned(phone)


@pytest.mark.parametrize(("stated", "written"), [("", MONDAY), ("2027-03-02", TUESDAY)])
def test_the_same_plan_written_again_keeps_its_ticks(phone, stated, written):
    tick(phone.open(page(whole_day(date=stated))), "done:B")
    assert ticked(phone.open(page(whole_day(date=stated), written), "copy.html")) == ["done:B"]


def other_plans():
    day, elsewhere = whole_day(), whole_day().problem.coordinates + 0.01
    return {
        "order": (day, score(day.problem, {0: [2, 1, 0, 3], 1: [4]}), MONDAY),
        "other vehicles": (day, score(day.problem, {0: [1, 2, 0, 3]}), MONDAY),
        "places": (day, whole_day(coordinates=elsewhere), MONDAY),
        "date": (whole_day(date="2027-03-01"), whole_day(date="2027-03-02"), MONDAY),
        "day of planning": (day, day, TUESDAY),
        "week": (whole_day(date="Tuesday"), whole_day(date="Tuesday"), date(2027, 3, 8)),
    }


@pytest.mark.parametrize("difference", other_plans())
def test_another_plan_in_the_same_file_starts_clean(phone, difference):
    first, second, today = other_plans()[difference]
    tick(phone.open(page(first)), "done:A", "loaded:A")
    (phone.folder / "page.html").write_bytes(page(second, today))
    phone.browser.refresh()
    assert ticked(phone) == []
    assert ticked(phone.open(page(first))) == ["done:A", "loaded:A"]


@pytest.mark.parametrize("scripts", [True, False])
def test_going_back_restores_no_ticks_into_another_plan(phone, scripts):
    with phone.scripts(scripts):
        tick(phone.open(page()), "done:A")
        phone.open(b"<p>", "elsewhere.html")
        (phone.folder / "page.html").write_bytes(page(today=TUESDAY))
        phone.browser.back()
        assert "2027-03-02" in phone.browser.title
        assert ticked(phone) == []


def test_each_vehicle_has_its_own_ticks(phone):
    twice = score(whole_day().problem, {0: [4], 1: [4]})
    tick(phone.open(page(twice)), "done:D")
    assert ticked(phone.open(page(twice, name="diesel.html"))) == []


def test_two_tabs_of_one_page_share_their_ticks(phone):
    first = phone.open(page()).browser.current_window_handle
    phone.browser.switch_to.new_window("tab")
    tick(phone.open(page()), "done:A")
    phone.browser.close()
    phone.browser.switch_to.window(first)
    phone.wait(lambda: ticked(phone))
    tick(phone, "done:B")
    phone.browser.refresh()
    assert ticked(phone) == ["done:A", "done:B"]


def test_old_and_broken_entries_go_and_other_pages_data_stays(phone):
    entries = """const aged = days => JSON.stringify({saved: Date.now() - days * 864e5});
        Object.assign(localStorage, {"hfcvrp-ticks:old": aged(31), "hfcvrp-ticks:new": aged(29),
                                     "hfcvrp-ticks:broken": "{", "theirs": aged(99)})"""
    phone.run(entries)
    kept = phone.open(page()).run("return Object.keys(localStorage).sort()")
    own = "hfcvrp-ticks:" + phone.one("body").get_attribute("data-key")
    assert kept == [own, "hfcvrp-ticks:new", "theirs"]


def test_with_no_script_a_stop_can_be_ticked_and_the_page_says_that_it_is_not_kept(phone):
    with phone.scripts(False):
        tick(phone.open(page()), "done:A")
        assert (ticked(phone), warned(phone)) == (["done:A"], True)


def test_with_storage_blocked_likewise(tmp_path):
    with start_chromium(site_data=False) as chromium:
        phone = Phone(chromium, tmp_path)
        with phone.narrowed(360):
            assert warned(phone.open(page()))
            tick(phone, "done:A", "done:B")
            assert (ticked(phone), phone.errors()) == (["done:A", "done:B"], [])


def test_when_storage_fills_up_the_warning_is_in_sight_and_no_tick_is_lost(phone):
    phone.open(page()).run(FILL_STORAGE)
    tick(phone, "done:A", "loaded:C")
    assert phone.run("return scrollY > 0 && unkept.getBoundingClientRect().top === 0")
    assert warned(phone)
    phone.run("localStorage.clear()")
    tick(phone, "done:B")
    assert not warned(phone)
    phone.run(FILL_STORAGE)
    phone.browser.refresh()
    assert (ticked(phone), warned(phone)) == (["done:A", "done:B", "loaded:C"], True)


def test_no_script_but_the_pages_own_may_run(phone):
    phone.open(page().replace(b"</body>", b"<script>window.ran = 1</script></body>"))
    assert phone.run("return [document.body.dataset.ready, window.ran]") == ["yes", None]
    assert ["Content Security Policy" in error for error in phone.errors()] == [True]
