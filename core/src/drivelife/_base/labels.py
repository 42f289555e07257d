"""The grammar of a column's heading: words of a name, a unit, a scale and a rate.

A heading is understood if all that is left beside its unit is words of a name. A scale is never
applied: "Torque ×1000" is written both for values that were multiplied and for those that must be.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from .errors import InputError
from .unit_table import dimension, factor

_BRACKETS = re.compile(r"[\[({<【]((?:[^\[\](){}<>】]|\([^()]*\))*)[\])}>】]")
_TOKEN = re.compile(r"[^\W\d_A-Z]+|[A-Z]+[^\W\d_A-Z]*|\d+|[%‰°/]")


def _words(pattern: str) -> str:
    """Left for ``re`` to compile at its first use, as most runs need few of these."""
    return rf"(?i)(?<![^\W\d])(?:{pattern})(?![^\W\d])"


_NUMBER = r"\d+(?:[.,' ]\d{3})*(?:[.,]\d+)?"
_TENS = r"(?:10*(?:[.,' ]?000)+|100?|0[.,]0*1)(?![.,]?\d)"
_SCALE = re.compile(
    r"(?:(?<![a-z])x|[×*·/])? ?(?<!\d)(?:10 ?(?:\^|\*\*) ?\(?|10?(?:\.0)?e|10(?=-[1-9]\b))"
    r"(?P<power>[-+]?\d{1,2})\)?"
    rf"|(?:(?<![a-z\d])(?-i:x|X(?= |{_TENS}))|[×*÷]) ?(?!1(?![\d.,]| 000))(?P<times>{_NUMBER})"
    rf"|(?<!\d)/ ?(?P<over>{_TENS}|60\b)"
    rf"|(?<![\w.,])(?P<before>{_NUMBER}) ?(?:×|(?-i:x)(?![a-z\d]))"
    r"|(?<![\w.,])(?P<bare>1(?:[.,' ]?000)+0*(?:s|er)?|'?000'?s|'000|0[.,]\d+|1/10+)(?![\w.,])"
    rf"|· ?{_TENS}|(?<= )\^ ?2|[x×*] ?1\u2044\d+"
    r"|(?<!\w)e(?:[-+]\d\d?|0?[369])\b",
    re.I,
)
_MULTIPLES = _words(
    r"kilo|mega|giga|milli|centi|de[ck]a|deci|hundreds?|tenths?|hundredths?|thousand\w*"
    r"|[mb]illi[oa]\w*"
    r"|mil[il]on\w*|milh\w+|milj\w+|mio|mln|mrd|mille|milliers?"
    r"|(?:en|in) mil(?:l|es)?|migliaia|tsd|tausend\w*"
    r"|hundert|zehntel|duizend\w*|tusen\w*|tys|lakhs?|тыс\w*|млн|\w*[万千亿億]\w*|log10"
    r"|(?:times|mal|fois|div(?:ided by)?|mult?|durch|fa[ck]tor|gain|scale) ?"
    r"[\d.,]*0[\d.,]*|1 ?: ?10+"
    r"|(?:fa[ck]tor|gain|scal(?:e|ing)|lsb) ?[=:] ?-?(?!1(?![\d.,]))\d[\d.,]*"
    r"|(?:by|in|(?:units|multiples) of|en|par|por) 10+s?(?![\d.,])|(?:fa[ck]tor|gain) [2-9]"
    r"|(?<=[ (\[])(?-i:k)(?=[)\]]? *$)"
)
_UNSCALED = _words(
    r"counts|digits|bits|pulses|lsb|adc|ticks|norm(?:ali[sz]ed|iert|ed)?|per unit|bezogen"
    r"|p[er][ro] ?mille?|(?-i:dB)|(?:x|times) (?:rated|nominal)"
)
_PERIOD = (
    r"years?|yrs?|annum|months?|weeks?|wk|days?|shifts?|jahre?|monate?|wochen?|tage?|schicht"
    r"|ans?|ann[ée]es?|mois|semaines?|jours?|a[ñn]os?|mes(?:es|e)?|semanas?|d[ií]as?|ann[oi]"
    r"|settimana|giorn[oi]|jaar|dag|år|rok|год\w*|сут\w*|день"
)
_PERIODIC = _words(
    rf"{_PERIOD}|(?:year|month|week|dai|hour|quarter)ly|ann?u[ae]l\w*|annu[eio]|p\.? ?[ay]"
    r"|\w*j(?:ä|ae)hrlich\w*"
    r"|t(?:ä|ae)glich\w*|w(?:ö|oe)chentlich\w*|monatlich\w*|(?:jahres|tages|monats|wochen)\w*"
    r"|journali\w+|quotidien\w*|hebdo\w*|mensu[ae]l\w*|diari[ao]s?|giornalier\w|jaarlijks\w*|årlig\w*"
    r"|rocznie|\w*[年月週周日天每毎]\w*"
)
_PER = r"per|pro|je|par|por|each|every|pr|за"
# What a whole table, or one row of it, is called.
_WHOLE = (
    r"cent|bin|step|case|stage|level|class|row|point|mode|state|gear|load"
    r"|(?:design |service )?life\w*"
    r"|\w*stufe|\w*klasse|lastfall|lebensdauer|\w*punkt"
)
_EVENT = r"events?|cycle|zyklus|starts?|laps?|trips?|mission|km|miles?|[ady]|stunde|heure|hora|ora"
_LASTING = r"hours|hrs|stunden|heures|horas|ore|cycles|revolutions|lastwechsel|zyklen|umdrehungen"
_NOMINAL = r"nom\w*|rated|nenn\w*|ref\w*|max\w*|[TMnP] ?(?:n|nom|rated|max|ref|0)"
_SHORT = r"s|sec|second|h|hr|hour|minute|rev|rad|deg|rpm|A|V"
# A force and a length in one word or two, such as kgm or "pound feet".
_FORCE_AND_ARM = _words(
    r"(?:k|m|da|kilo|mega)?(?:{0})[ .·*-]?(?:{1})|(?:{1})[ .·*-]?(?:k|da)?(?:{2})".format(
        r"newtons?|kgf?|gf?|kp|ponds?|кгс?|lbf?s?|pounds?|ounces?|oz|tf|tonn?e?s?",
        r"[mc]?m|м|m[eè]t(?:er|re)s?|ft|feet|foot|in|inch(?:es)?",
        r"newtons?|kgf?|kp|lbf?s?|pounds?|ounces?|dan|kn|kilos?",
    )
)
# Spellings that are no unit of ours, and would be misread as the usual one.
_LIKE_A_UNIT = {
    "torque": _words(r"(?-i:t[ .·]?m)|(?:micro)?strain|[uμ][eε]"),
    "speed": _words(
        r"omega|ω|angular|winkel\w*|s ?\^?-1|rad(?:ians?|p?s|p?sec)|deg(?:p?s|p?sec)|revp?s(?:ec)?"
        r"|rph|[cdfim]ps|mpm|knots?|kts?|hertz|[cd]rpm"
        # These are velocities more often than not.
        r"|(?:wind|vehicle|car|belt|line|rope|hoist|lift|travel|ground|web|feed) ?speed"
        r"|(?:wind|fahr|fahrzeug|band|seil|hub)geschw\w*|vitesse (?:du )?(?:vent|v.hicule)"
    ),
    "time": _words(
        r"(?:milli|mi[ck]ro|nano)(?:s|se[ckg]\w*)?|(?:centi|deci)se[ckg]\w*|(?-i:[cd]s)|samples|frames"
        r"|scans|minut\w+|mins|stunden|heures|horas|tage|jours|мк?с|мин|ч|毫秒|ミリ秒|分钟?"
    ),
}
# A figure beside these is the size of the sensor: "Torque 5 kNm flange".
_SENSOR = _words(
    r"\w*sensor|flange|\w*flansch|transducer|\w*aufnehmer|messwelle|capteur"
    r"|range|\w*bereich|f\.?s|full.?scale"
)
_ENDS_IN_A_ROLE = re.compile(r"(torque|tr?q|moment|couple|coppia|power|pwr|leistung|speed)$", re.I)
# The last letter of these is no prefix of a unit that follows: "TorquePeakNm".
_ENDS_LIKE_A_PREFIX = r"(back|peak|crank|fd?bk|link|lock|rack|drum|[ms]um|nom|[ao]rm|eam|stem)"
# Units that are more often a word or an index: "Torque in", "Speed MS", "Torque Mn".
_ALSO_WORDS = re.compile(
    r"(?!(?-i:m[AV]))(?:in|min|second|days?|ms|us|ns|ps|hp|mn|ma|mv|ka|pa|bar|arms?|revs?)", re.I
)


class Label(NamedTuple):
    """A heading's ``unit``, and the ``rest`` of it that could be a unit, a scale or a rate.

    ``scale`` is the size of a scale in the rest: NaN if that is not plain, and 1 if there is none.
    """

    unit: str
    rest: str = ""
    scale: float = 1.0


def _plain(label: str) -> str:
    raised = re.sub(r"(?<=10)(?=[⁺⁻⁰¹²³⁴-⁹])", "^", label[:500])
    return " ".join(unicodedata.normalize("NFKC", raised).replace("−", "-").split())


def _as_load_unit(text: str) -> str:
    """The text as a unit that a channel of a load could have, or nothing."""
    # M_Nm is a moment in N·m, not MN·m; a lone a, d or y is an index more often than a time.
    if re.match(r"m[ _.\-]|[ady]$|[\W_]*[ _.\-]", text, re.I):
        return ""
    for unit in (text, re.sub(r"[ _]per[ _]|_", "/", text)):
        if unit == "%" or dimension(unit) in ("torque", "speed", "power", "time", "velocity"):
            return unit
    return ""


def _split_plain(label: str) -> tuple[str, str]:
    if _as_load_unit(label):
        return label, _as_load_unit(label)
    if re.fullmatch(r"(n|.*(speed|drehzahl)) ?/ ?min", label, re.I):
        return label.rpartition("/")[0], "1/min"
    # The longest ending wins: speed_rad_s is not in seconds.
    for joint in re.finditer(r"[ _,/:.\-]+|^(torque|speed|time|power)(?=[a-z])", label, re.I):
        unit = _as_load_unit(label[joint.end() :]) if len(label) - joint.end() < 24 else ""
        if unit and not unit.startswith("/"):
            return re.sub(r" in$", "", joint[1] or label[: joint.start()], flags=re.I), unit
    return label, ""


def _split(label: str) -> tuple[str, str]:
    brackets = list(_BRACKETS.finditer(label))
    if not brackets:
        return _split_plain(label)
    best = max(reversed(brackets), key=lambda b: (bool(dimension(b[1])), b[0][0] == "["))
    name, unit = label[: best.start()] + label[best.end() :], best[1].strip()
    return name, unit if dimension(unit) else re.sub(r"^(in|en) ", "", unit, flags=re.I)


def split_label(label: str) -> tuple[str, str]:
    """The name and the unit in a column's heading, such as ``Torque [kN·m]`` or ``speed_rpm``.

    The unit is empty if there is none. One in brackets is returned even if it is unknown.
    """
    label = _plain(label)
    name, unit = _split(label)
    # A scale stays with the unit, which is then refused and not misread.
    if unit and name != unit and (scale := _scale_in(_without_conditions(name, ""))):
        unit = f"{scale[0]} {unit}"
    return " ".join(name.split()).strip(" _,/:") or label, unit


def _spaced(text: str) -> str:
    return re.sub(
        r"_|(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-z])(?=X10)|(?<=Nm|pm|kW)(?=x10)", " ", text
    )


def _scale_in(text: str) -> tuple[str, float] | None:
    """A scale as it is written, and its size."""
    text = _spaced(text)
    if match := _SCALE.search(text):
        digits = match["times"] or match["over"] or match["before"] or match["bare"] or ""
        size = float(digits) if re.fullmatch(r"\d+|0\.\d+", digits) else math.nan
        return match[0].strip(), 10.0 ** int(match["power"]) if match["power"] else size or math.nan
    if match := re.search(_MULTIPLES, text):
        return match[0], 1e3 if re.match(r"kilo|thous|taus|milli$", match[0], re.I) else math.nan
    return None


def _units_in(text: str) -> Iterator[tuple[int, int]]:
    """Where whole words spell a unit, each as long as it can be."""
    tokens, taken = list(_TOKEN.finditer(text)), 0
    for number, first in enumerate(tokens):
        for last in reversed(tokens[number : number + 4]) if first.start() >= taken else ():
            span = text[first.start() : last.end()]
            # M_Nm is a moment in N·m, not MN·m.
            if dimension(span) and not re.match(r"m[ _.\-]|.*[\[(\])]", span, re.I):
                taken = last.end()
                yield first.start(), taken
                break


def _without_conditions(text: str, measure: str) -> str:
    """Without figures that say how it was measured, such as "at 1500 rpm" or "0.1 s mean"."""
    for start, stop in reversed(list(_units_in(text))):
        unit, figure = (
            text[start:stop],
            re.search(rf"(?<![\w.,^]){_NUMBER} ?$", _spaced(text[:start])),
        )
        other = dimension(unit) != measure or unit.lower() == "hz"
        thousands = re.search(r"(?<![\d.,])(?:(?:1[.,']?)?000|(?<=in )10+)s$", text[:stop])
        if figure and other and not thousands and (len(unit) > 1 or unit in "sh%VA"):
            start = stop - len(unit) - len(figure[0])
            if not re.search(r"[x×*/] ?$", text[:start]):
                text = f"{text[:start]} {text[stop:]}"
    return text


def _sensor_size(text: str, measure: str) -> str:
    """The size of a sensor, such as "5 kNm" in "Torque 5 kNm flange"."""
    text = _spaced(text)
    for start, stop in _units_in(text) if re.search(_SENSOR, text) else ():
        figure = re.search(rf"(?<![\w.,^]){_NUMBER} ?$", text[:start])
        if figure and dimension(text[start:stop]) == measure:
            return figure[0] + text[start:stop]
    return ""


def _scale_beside(unit: str, text: str) -> str:
    """What touches a unit among the words of a name and could scale it: Nm10, dNm, Nm_Q8."""
    unit = re.escape(unit)
    beside = re.search(
        rf"(?<![^ _])({_TENS}|0[_p]?0*1) ?{unit}|(?<![^\W_])([cdhuμ]){unit}"
        rf"|{unit}[ _]?({_TENS}|0[_p]0*1|Q(?:[5-9]|[1-3]\d))(?![^ _])",
        text,
    )
    return beside[beside.lastindex or 0] if beside else ""


def _same(unit: str, other: str) -> bool:
    try:
        return unit == other or (bool(other) and math.isclose(factor(unit, other), 1))
    except InputError:
        return False


def _rate_in(text: str, measure: str, unit: str) -> str:
    text = _spaced(text)
    after = rf"(?:{_PERIOD}|{_SHORT})(?:\W*$|(?<=\w\w)\b)"
    if measure in ("hours", "cycles"):
        patterns = [
            _PERIODIC,
            _words(rf"(?:{_PER}) (?!(?:{_WHOLE})\b)\S+|each|apiece|jeweils"),
            rf"(?i)/ ?(?:\d+ ?)?(?:{_EVENT}|{_SHORT}|min)\b",
            # "Hours/flight", but not a heading in two languages: "Stunden/Hours".
            _words(
                rf"(?:{_LASTING}) ?/ ?"
                rf"(?!(?:{_WHOLE}|{_LASTING}|duration|dauer|time|zeit|std)\b)[a-z]+"
            ),
        ]
    else:
        after += "" if unit else rf"|(?:{_NOMINAL}|min)\b"
        patterns = [rf"(?i)(?:/|\b(?:{_PER}) ) ?(?:{after})"]
    return next((match[0] for pattern in patterns if (match := re.search(pattern, text))), "")


def _could_be_unit(word: str, measure: str, unit: str, first: bool) -> bool:
    """Whether a unit among the words of a name could be meant as that of the values."""
    kind = dimension(word)
    if kind == "ratio":
        return measure != "ratio" and (not unit or dimension(unit) != "ratio")
    if kind == ("time" if measure == "hours" else measure):
        if len(word) == 1:
            return not unit and word in "shW"
        if re.fullmatch(r"hours", word, re.I) and unit:  # the name of a bin's key
            return dimension(unit) == "time" and factor(unit.lower(), "h") > 1
        return not re.fullmatch(r"days?|second" + ("|hp|ps|min|ms|us" if first else ""), word, re.I)
    if unit or measure in ("time", "ratio"):
        return False
    if measure == "cycles":
        return kind in ("time", "speed", "frequency") or word in ("k", "K", "M", "m", "Mn", "mn")
    if measure == "speed" and (
        kind in ("time", "angle") and word.lower() not in ("min", "ms", "a")
    ):
        return len(word) > 1 or word == "s"
    return word in ("V", "k") or (len(word) > 1 and not _ALSO_WORDS.fullmatch(word))


def _other_units(text: str, measure: str, unit: str) -> list[str]:
    """The words of a name that could be the unit of the values."""
    spans = [(text[a:b], a == 0 and b < len(text)) for a, b in _units_in(text)]
    found = [word for word, first in spans if _could_be_unit(word, measure, unit, first)]
    found += [b[1] for b in _BRACKETS.finditer(text) if b[1] in ("s", "h") and measure == "hours"]
    if measure in ("torque", "speed", "power"):
        # At the end of a word, as in "TrqkNm".
        for word in re.findall(r"[^\W\d_]{4,}", text):
            ends = (word[i:] for i in range(2, len(word) - 1))
            end = next((e for e in ends if dimension(e) == measure), "")
            if (len(end) > 2 or end.lower() in ("nm", "kw")) and not dimension(word):
                if re.search(f"(?i:{_ENDS_LIKE_A_PREFIX}){end[1:]}$", word) and end[1:] in found:
                    continue
                # The k of "TorquekNm" is the unit's. After another word, it may be either's.
                if _ENDS_IN_A_ROLE.search(word.removesuffix(end)):
                    found = [f for f in found if not end.endswith(f)]
                found.append(end)
    return found


def _peeled(unit: str) -> tuple[str, tuple[str, float] | None]:
    """A unit without the scale in it, and that scale."""
    if dimension(unit):
        return unit, None
    figure = re.match(rf"{_NUMBER}(?= ?[^\W\d]|/)", unit)
    scale = _scale_in(unit) or (figure and figure[0] != "1" and (figure[0], math.nan)) or None
    if not scale:
        return unit, None
    bare = re.sub(r"^of ", "", _spaced(unit).replace(scale[0], "", 1).strip(" ·*×"))
    return bare, scale


def read_label(label: str, measure: str, unit: str = "") -> Label:
    """A heading read whole, as that of a ``measure``. ``unit`` is one that the file states apart.

    ``measure`` is "torque", "power", "speed", "time" (of a sample), "hours" (a duration), "cycles",
    "ratio", "force", "temperature" or "velocity".
    Values are in the result's ``unit`` only if its ``rest`` is empty.
    """
    label = _plain(label)
    name, own = _split(label)
    # A lone letter is a unit only behind a word: Thrust_N, but F_N is a normal force.
    letter = re.fullmatch(r"(.*[^\W\d_]{3}\d*)[ _]([NCFK])", label)
    if letter and not (own or unit) and dimension(letter[2]) == measure:
        name, own = letter.groups()
    unit = _plain(unit) if unit.strip("-–— ") else ""
    if unit in ("", split_label(label)[1]):
        unit = own
    if own and not _same(own, unit):
        name, own = label, ""
    elif name == own:
        name = ""
    elif own and not _BRACKETS.search(label):
        joint = label[len(name) :]
        if figure := re.search(rf"(?<![^ _])(?:{_TENS})$", name):
            return Label(unit, figure[0], float(re.sub(r"\D", "", figure[0])))
        # "Duration / days" gives a unit, and "Duration per day" a rate.
        if re.search(rf"(?<![^ _])({_PER})$", name, re.I) or measure == "cycles":
            name = label if dimension(own) == "time" else name
        elif measure == "hours" and re.fullmatch(r" ?/ ?(year|yr|month|week|day)", joint, re.I):
            name = label
    unit, scale = _peeled(unit if unit.strip("-–— ") else "")
    lasting = measure in ("hours", "cycles")
    words = _without_conditions(name, "time" if lasting else measure)
    if scale := scale or _scale_in(words):
        return Label(unit, *scale)
    if size := _sensor_size(words, measure):
        if not unit:
            return Label(unit, size)
        words = _spaced(words).replace(size, " ")
    others = _other_units(words, measure, unit)
    lone = others[0] if len(set(others)) == 1 and not (unit or lasting or measure == "time") else ""
    if lone and dimension(lone) in (measure, "ratio") and not lone.startswith("/"):
        if beside := _scale_beside(lone, words):
            return Label(lone, beside, math.nan)
        unit, words = lone, words.replace(lone, " ")
    if rate := _rate_in(words, measure, unit) if measure != "ratio" else "":
        return Label(unit, rate)
    stated = bool(unit)
    if not unit and measure in ("time", "hours"):
        usual = "s" if measure == "time" else "h"
        unit = usual if any(_same(word, usual) for word in others) else ""
    rest = [word for word in others if not _same(word, unit)]
    if not stated and measure != "ratio":
        patterns = [_UNSCALED] * (not lasting) + [_FORCE_AND_ARM] * (measure == "torque")
        patterns += [_LIKE_A_UNIT[measure]] if measure in _LIKE_A_UNIT else []
        patterns += [
            _words(r"10[3-9]|[km](?:cycles|revs|h|hours|hrs)|mill?|miles|mm|bn|log|[ay]-1")
        ] * lasting
        rest += [match[0] for pattern in patterns if (match := re.search(pattern, _spaced(words)))]
    return Label(unit, rest[0] if rest else "")
