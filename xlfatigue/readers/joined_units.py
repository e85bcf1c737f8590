"""A unit that a logger has joined into a channel's name, as in `stress_ksi_ch1` or `timestamp_ms`.

Among inputs and cases such a heading is a defined name, and says nothing of a unit.
"""

import re
from dataclasses import replace

from xlfatigue._units import TIME, is_same, kind_of
from xlfatigue.readers.headings import Heading, narrowed
from xlfatigue.readers.statements import with_unit_inside

_FORCE_AND_LENGTH = re.compile(
    r"(?<![^\W_])([kM]?N|lbf|kip|kgf)[_.]([cm]?m|in|ft)([2²]?)(?![^\W_])"
)
# Not within 1.5, N/mm2 or kPa, but between the words of `StressKsi`.
_JOINT = re.compile(
    r"_|(?<!\d)\.|\.(?!\d)|/(?!(?i:[cm]?m|in|s)[2²]?(?![^\W_]))"
    r"|(?<=[a-z]{3})(?<!k)(?=[A-Z])|(?<=[a-z]{3})(?=[GMK](?i:pa|si))"
)
# A large number of small units is a setting, as in `stress_3000psi`.
_TRACE_OF_STRESS = re.compile(r"(?i:ksi|gpa|(?<!\d{3})(?<!\d{3}[\s_])(?:psi|kpa))(?![a-z])")
_NUMBER_AND_WORD = re.compile(r"(\d\s*)?([^\W\d]+(?:['\u2019]\w+)?)")
_DOUBTFUL_TIME = re.compile(
    r"(?i)[dm]|[np]s|ticks?|(milli|micro|nano).*|minut.*|stunden?|hour|day|weeks?"
)


def with_joined_unit(heading: Heading, label: str) -> Heading:
    """One that cannot be told for certain leaves a rumour, or a clock with an unknown unit."""
    text = _FORCE_AND_LENGTH.sub(_as_one_unit, narrowed(heading.text))
    words = _JOINT.sub(" ", text)
    if heading.is_clock:
        return replace(heading, unit=_unit_of_time(words, heading.unit))
    if (spaced := with_unit_inside(replace(heading, text=words))).has_load_unit:
        return replace(heading, unit=spaced.unit)
    trace = None if heading.unit else _TRACE_OF_STRESS.search(text)
    return replace(heading, rumour=f"{label}: a heading speaks of {trace[0]}") if trace else heading


def _as_one_unit(found: re.Match[str]) -> str:
    force, length, square = found.groups()
    return f"{force}{'/' if square else '·'}{length}{square}"


def _unit_of_time(words: str, stated: str) -> str:
    """`time_10ms` may count steps of 10 ms, or be in seconds at that step."""
    units = [stated] if kind_of(stated) == TIME else []
    is_stated = bool(units)
    for number, word in _NUMBER_AND_WORD.findall(words.casefold().replace("of day", "")):
        is_unit = kind_of(word) == TIME or _DOUBTFUL_TIME.fullmatch(word)
        is_new = not any(is_same(word, each) for each in units)
        if is_unit and is_new and not (number and is_stated):
            units.append(f"some {word}" if number else word)
    return " or ".join(units) or stated
