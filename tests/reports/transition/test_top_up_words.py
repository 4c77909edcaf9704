import pytest
from purchase_days import DIESEL, SMALL, case_of, long_day

from hfcvrp.reports.transition.chart import render_purchase
from hfcvrp.reports.transition.top_up_words import remarks


def test_an_answer_that_rests_on_top_ups_says_so():
    assert list(remarks(case_of([long_day(0.3, [DIESEL, SMALL])], winter_temperature=-10))) == [
        "1 small needs 1 top-up a day (5 kWh for 1.50, 10 min).",
        "In winter, 1 small was planned with 2 top-ups a day. "
        "The totals count those of ordinary days alone.",
    ]


def test_swept_ranges_say_what_the_larger_battery_is_worth():
    [said] = remarks(case_of([long_day(0.3, [DIESEL, SMALL])], mixes={"ranges": [125, 200]}))
    assert "costs 375 a year more than 1 small (range 200)" in said
    assert said.endswith("worth 1,875 in all over 5 years.")


@pytest.mark.parametrize("suffix", [".html", ".svg"])
def test_page_and_picture_show_the_top_ups_and_the_temperature(suffix):
    shown = render_purchase(suffix, case_of([long_day(0.3)], winter_temperature=-10)).decode()
    assert "sized for a winter of -10 °C" in shown
    assert "Top-ups against a larger battery" in shown
    assert ">Top-ups<" in shown
