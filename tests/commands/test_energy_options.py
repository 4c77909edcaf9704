"""`--temperature` and `--chargers`, on the command line and in Python."""

import pytest

import hfcvrp
from hfcvrp.commands import options, parsers
from hfcvrp.formats.vrplib.writer import instance_text
from hfcvrp.model.errors import InputError


def written(cli, **van):
    fleet = [hfcvrp.VehicleType(capacity=5, **van)]
    problem = hfcvrp.Problem(coordinates=[(0, 0), (3, 4)], demand=[0, 1], fleet=fleet)
    return cli.write("day.vrp", instance_text(problem))


@pytest.mark.parametrize("command", [["day"], ["check", "day", "plan"], ["transition", "day"]])
@pytest.mark.parametrize("degrees", ["-5", "-5.0", "-5,0", "-5C", "-5 °C", "−5", "23F"])
def test_every_command_takes_a_temperature_below_zero(command, degrees):
    _, args = parsers.parse([*command, "--temperature", degrees])
    assert options.read_options(args).temperature == pytest.approx(-5)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"temperature": 75}, "For Fahrenheit"),
        ({"temperature": "cold"}, "--temperature: 'cold' is not a number"),
        ({"chargers": "map"}, "the map of --roads"),
        ({"chargers": "chargers.csv"}, "--chargers is for a table of stops"),
        ({"elevation": "tiles"}, "--elevation is for a table of stops"),
        ({"temperature": 0, "strict": True}, "--temperature has no effect"),
    ],
)
def test_an_option_that_cannot_act_gets_its_cause(cli, given, cause):
    with pytest.raises(InputError, match=cause):
        hfcvrp.read(written(cli), **given)


def test_the_cold_shortens_the_ranges_of_a_vrplib_file(cli):
    problem = hfcvrp.read(written(cli, electric=True, range=100), temperature=-15, strict=True)
    assert problem.range_today(problem.fleet[0]) == pytest.approx(54)
    with pytest.raises(InputError, match="cannot state a temperature"):
        instance_text(problem)


def test_a_vrplib_file_is_still_written_where_none_of_this_acts(cli):
    path = written(cli, mass_kg=2000, aux_kw=1, start_charge=50, fast_charge_kw=50)
    idle = hfcvrp.read(path).replace(load_kg=0, elevation=[1, 2], temperature=-5)
    assert instance_text(idle).endswith("EOF\n")
