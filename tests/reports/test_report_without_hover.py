"""What a mouse learns by pointing, a finger learns by a tap, and the paper tells the pauses."""

from report_days import whole_day

from hfcvrp.reports.rendering import render

PAUSES = "Reload, 09:05–09:15 · Charging, 09:15–09:25 · Break, 09:40–10:10"


def report():
    return render(".html", whole_day(), tiles="none")


def test_breaks_reloads_and_charging_are_written_on_a_phone_and_on_paper(tap, show):
    page = show(report())
    assert [line.text for line in page.all(".pauses")] == [PAUSES]  # the diesel has none
    assert "break 09:40–10:10" in page.one("#vehicles small").text
    assert PAUSES in page.printed()


def test_a_tap_tells_of_a_part_of_the_day_and_buttons_reach_every_other(tap, show):
    page = show(report())
    titles = [part.get_attribute("title") for part in page.all(".day:nth-child(2) i")]
    tap(page.one(".track .b"))
    assert page.one("#part output").text == "Break, 09:40–10:10"
    tap(page.one(".track .d"))
    told, (earlier, later) = [page.one("#part output").text], page.all("#part button")
    assert not earlier.is_enabled()
    while later.is_enabled():
        tap(later)
        told.append(page.one("#part output").text)
    assert told == titles
    assert page.one("#itinerary h2").text == "Stops of vehicle ev"
    tap(page.one(".day b"))
    assert (page.all("#part"), page.one("#itinerary h2").text) == ([], "Stops in driving order")
    assert page.errors() == []


def test_a_tap_near_a_stop_shows_its_details_and_keeps_them_in_sight(tap, show):
    page = show(report())
    x, y = page.place_of(2)
    tap(page.one("#map"), (x + 18, y))
    assert page.one("#tip h3").text == "B (SO-2)"
    box = page.run("return $('#tip').getBoundingClientRect()")
    assert 0 <= box["top"] < box["bottom"] <= 740
    assert 0 <= box["left"] < box["right"] <= 360
