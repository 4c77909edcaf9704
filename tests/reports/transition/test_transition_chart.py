from xml.etree import ElementTree

import pytest
from writer_days import mixes

from hfcvrp.model.errors import InputError
from hfcvrp.reports.transition.chart import render_transition


def texts(rows):
    svg = ElementTree.fromstring(render_transition(".svg", rows))
    return [node.text for node in svg.findall(".//{*}text")]


def test_the_chart_names_both_mixes_and_draws_only_what_is_known():
    shown = texts(mixes())
    assert shown[shown.index("Cheapest") + 1] == "1 EV + 2 combustion"
    most_electric = shown.index("Most electric that delivers everything")
    assert shown[most_electric + 1] == "2 EVs + 1 combustion"
    assert {
        "Cost",
        "Combustion distance",
        "EV usage (% of one charge)",
        "Undelivered parcels",
    } <= set(shown)
    assert "CO₂ (kg)" not in shown


def test_each_range_has_a_line_of_its_own():
    assert {"EV range 80", "EV range 120"} <= set(texts(mixes((80.0, 120.0))))


@pytest.mark.filterwarnings("error")
def test_the_chart_says_when_no_mix_delivers_everything():
    assert "no mix delivers every parcel" in texts(mixes((None,))[3:])


def test_a_mix_with_no_ev_is_given_no_range():
    rows = [row | {"cheapest": not row["evs"]} for row in mixes((80.0, 120.0))]
    shown = texts(rows)
    assert "range" not in shown[shown.index("Cheapest") + 2]


def test_the_extension_picks_the_format():
    assert render_transition("chart.PNG", mixes()).startswith(b"\x89PNG")
    with pytest.raises(InputError, match=r"\.png \.svg \.html"):
        render_transition("chart.sol", mixes())
