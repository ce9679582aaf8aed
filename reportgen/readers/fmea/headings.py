"""The headings that FMEA sheets use, in the manner of MIL-STD-1629A, 882E and the RPN forms."""

import difflib
import functools
import re
import unicodedata

from reportgen.readers.fmea.levels import Factor
from reportgen.readers.tables.header import Headings, loose, words_of

_NAMES = {
    "id": "identifier; identification number; ident no; id no; no; number; ref; reference; "
    "ref no; fmea id; fmea no; mode id; failure mode id; failure mode no; fm id; fm no; "
    "failure id; item no; item id",
    "item": "item name; item/function; item/functional identification; nomenclature; unit; "
    "module; software item; software unit; software element; element; csu; csc; part; "
    "process step; process step/function",
    "component": "csci; configuration item; software component",
    "function": "software function; functional description; function/requirement",
    "mode": "failure mode; failure modes and causes; failure mode and cause; failure mode/cause; "
    "potential failure mode; potential failure mode(s); software failure mode; fault mode; "
    "failure mode description",
    "cause": "failure cause; root cause; possible cause; potential cause; potential cause(s); "
    "cause of failure; potential cause(s) of failure; potential cause of failure; "
    "potential cause(s)/mechanism(s) of failure; cause/mechanism",
    "contributions": "guide word; hazard contribution; software contribution; "
    "contribution to hazard",
    "phase": "mission phase; mission phase/operational mode; operational mode; operating mode; "
    "flight phase; operational phase",
    "local_effect": "local; effect local; effects local; local failure effect; immediate effect",
    "next_effect": "next; next level; next higher; next higher level; next level effect; "
    "next higher effect; next higher level effect; subsystem effect",
    "end_effect": "end; effect; failure effect; system effect; system level effect; final effect; "
    "end item effect; mission effect; effect on system; potential effect; effect of failure; "
    "potential effect(s) of failure; potential effect of failure; potential failure effect",
    "detection_method": "failure detection method; failure detection; method of detection; "
    "means of detection; detected by; how detected; detection control; "
    "current controls detection; current design controls detection; "
    "current process controls detection; current detection control",
    "compensating_provisions": "existing control; current control; current design control; "
    "current process control; prevention control; current controls prevention; "
    "current design controls prevention; current process controls prevention; "
    "current prevention control; safeguard; compensation",
    "single_point": "single failure point; single point failure; single point of failure; spf; "
    "sfp; spof",
    "control_category": "software control category; sw control category; scc",
    "rate": "failure rate; item failure rate; part failure rate; λ; λp; lambda",
    "mode_ratio": "failure mode ratio; α; alpha",
    "effect_probability": "failure effect probability; β; beta",
    "time": "operating time; mission time; t",
    "mitigation": "mitigation measure; risk mitigation; recommended mitigation; risk control; "
    "risk control measure; control measure; action taken; actions taken; design change",
    "requirements": "requirement id; req; req id; safety requirement; derived requirement; "
    "mitigating requirement; requirement reference",
    "action": "recommended action; recommended action(s); corrective action; action item; "
    "action required; recommendation",
    "owner": "action owner; responsible; responsibility; assignee; assigned to; actionee; "
    "responsibility & target completion date; responsibility and target completion date",
    "due": "due date; target date; target completion date; deadline",
    "status": "action status; mitigation status",
    "events": "fault tree event; tree event; fta event; basic event; fault tree reference; "
    "fta reference; fta ref",
    "remarks": "comment; note",
}

# Each of these may stand twice in a sheet: before mitigation, and after it.
_ASSESSED = {
    "severity": "severity; sev; severity class; severity classification; severity category; "
    "severity level; sev cat; hazard severity",
    "likelihood": "likelihood; probability; prob; probability level; likelihood level; "
    "probability of occurrence; likelihood of occurrence; failure probability; frequency; "
    "probability class; likelihood class",
    "severity_rating": "severity rating; severity ranking; severity score; severity 1-10; s",
    "occurrence_rating": "occurrence rating; occurrence; occ; occur; occurrence ranking; "
    "occurrence score; o",
    "detection_rating": "detection rating; detection; det; detec; detectability; "
    "detection ranking; detection score; d",
    "rpn": "rpn; risk priority number",
}
_BEFORE = "initial; initial risk; pre-mitigation; before; before mitigation; original"
_AFTER = (
    "residual; residual risk; post-mitigation; after; after mitigation; mitigated; final; "
    "final risk; target; target risk; revised; new; action results"
)


def _qualified(names: str, qualifiers: str) -> tuple[str, ...]:
    pairs = [(name, word) for name in names.split("; ") for word in qualifiers.split("; ")]
    # A final "s" passes for a plural, so "Target S" would claim the heading "Target".
    leading = [(n, word) for n, word in pairs if n != "s" or word in ("residual", "revised")]
    return (*(f"{word} {n}" for n, word in leading), *(f"{n} {word}" for n, word in pairs))


HEADINGS: Headings = {
    **{key: tuple(names.split("; ")) for key, names in _NAMES.items()},
    **{key: (*n.split("; "), *_qualified(n, _BEFORE)) for key, n in _ASSESSED.items()},
    **{f"residual_{key}": _qualified(names, _AFTER) for key, names in _ASSESSED.items()},
}

_FACTORS: dict[Factor, str] = {
    # First, since "probability of detection" is no likelihood of failure.
    "detection": r"detect(ion|ability|able)?|detec|det|entdeckung|deteccion|deteccao",
    "likelihood": r"likelihood|probability|prob|occurrence|occur|occ|frequency|freq|chance|pn"
    r"|auftreten|ocurrencia|ocorrencia|probabilite|probabilidade?|frequence|wahrscheinlichkeit"
    r"|^how (likely|often)",
    "severity": r"severity|sev|seriousness|sn|bedeutung|schwere|gravite|gravedad|gravidade"
    r"|severite|severidade?|^how (severe|serious|bad)",
}
_INITIALS: dict[str, Factor] = {"s": "severity", "d": "detection"}
_INITIALS |= dict.fromkeys("olp", "likelihood")
_RPN = r"rpn|rpz|npr|ipr|risk priority (number|no)|\w+ x \w+|sx[olp](xd)?"
# What such a word heads is known only from its cells.
_VAGUE = {
    "severity": r"impact|consequences?|criticality|crit|harm|effects?|hazard (class|level)",
    "rpn": r"risk|criticality|score|priority|cn",
}
_LATER = r"residual|res|resid|new|revised|rev|post|after|final|target|mitigated|results?|optimi\w+"
_EARLIER = r"initial|init|pre|before|original|current|inherent"
# In a longer heading, the key whose words come first.
_WITHIN = {
    "id": r"^(\w+ ){0,2}(id|no|nr|number|ref)$",
    "mode": r"fail\w* (modes?|scenarios?|description|conditions?|types?)|modes? of failure"
    r"|fault (modes?|description)|go wrong|fehlerart|fehlermoglichkeit|modes? de defaillance"
    r"|modos? de fal\w+",
    "local_effect": r"(local|immediate) (\w+ )?(effects?|impact)|effects? local",
    "next_effect": r"(next( higher)?( level)?|subsystem( level)?) effects?",
    "end_effect": r"(failure )?effects?|impacts?|consequences?|harms?|\w*folgen?|effets?|efectos?",
    "cause": r"(failure )?causes?|failure mechanisms?|\w*ursachen?|causas?",
    "mitigation": r"mitigations?|mitigating|actions? taken|countermeasures?|risk controls?",
    "detection_method": r"noticed|detected",
    "status": r"^(\w+ ){0,2}status$",
    "owner": r"owner|responsible|responsibility|who",
    "due": r"due|deadline|target (completion )?date",
    "action": r"recommend\w+|(preventive )?actions?",
    "compensating_provisions": r"prevent\w+|controls?|safeguards?|compensat\w+|recovery"
    r"|safety mechanisms?|fail ?safe|handling",
    "item": r"items?|components?|parts?|modules?|focus element|process|steps?|equipment|device"
    r"|feature|service|assembly|bauteil|composant",
    "function": r"functions?|funktion|fonction",
    "remarks": r"remarks?|comments?|notes?",
}
# These stand for the item, or for the mode, where nothing else does.
GROUP = re.compile(r"\b(sub ?systems?|systems?|area|block|category)\b")
FAILURE = re.compile(
    r"^(\w+ )?(failures?|faults?|hazards?|hazardous situation|risks?)( description)?$"
)

_KNOWN = {loose(name): key for key, names in HEADINGS.items() for name in (key, *names)}
_SINGULAR = {name.removesuffix("s"): key for name, key in _KNOWN.items() if len(name) > 3}
_SPELLINGS = sorted(
    {word for names in HEADINGS.values() for name in names for word in words_of(name)}
    | {"subsystem", "consequence", "criticality", "causes", "effects", "modes", "controls"}
)
# Words in their own right, which only look like misspellings.
_SOUND = frozenset({"several", "severe", "defect", "defects", "affected", "detector", "model"})


def usual_key(heading: str) -> str | None:
    """The key of a heading that is written as one of the usual."""
    name = loose(heading)
    return _KNOWN.get(name) or _SINGULAR.get(name.removesuffix("s"))


@functools.lru_cache(maxsize=4096)
def spelt(heading: str) -> str:
    """In plain words, with no accents and with misspellings mended."""
    plain = unicodedata.normalize("NFKD", heading[:200].replace("×", " x ").replace("*", " x "))
    return " ".join(map(_mended, words_of(re.sub("[\u0300-\u036f]", "", plain))))


@functools.lru_cache(maxsize=4096)
def _mended(word: str) -> str:
    known = word in _SOUND or any(re.fullmatch(words, word) for words in _FACTORS.values())
    close = [] if known or len(word) < 5 else difflib.get_close_matches(word, _SPELLINGS, 1, 0.82)
    close += [short for short in ("mode", "item") if sorted(short) == sorted(word)]
    return close[0] if close and close[0][0] == word[0] else word


def _name(heading: str) -> str:
    """Without the hint that follows it in brackets or on another line."""
    return spelt(re.split(r"(?<=\w)\s*[(\[:]", heading, maxsplit=1)[0])


def factor_named(heading: str) -> Factor | None:
    if len(_name(heading).split()) > 12 or names_rpn(heading):
        return None
    for text in (_name(heading), spelt(heading)):
        for factor, words in _FACTORS.items():
            if re.search(rf"\b({words})\b", text):
                return factor
    bare = re.sub(rf"\b({_LATER}|{_EARLIER}|rating|score|mitigation)\b|[\d ]", "", _name(heading))
    return _INITIALS.get(bare)


def names_rpn(heading: str) -> bool:
    return bool(re.search(rf"\b({_RPN})\b", spelt(heading.replace("**", ""))))


def might_name(key: str, heading: str) -> bool:
    """Whether a heading could be that of the severity or the RPN, if its cells agree."""
    return bool(re.search(rf"\b({_VAGUE[key]})\b", _name(heading)))


def is_later(heading: str) -> bool:
    """Whether a heading is of the assessment after mitigation."""
    name = re.sub(r"\(.{12,}", "", heading, flags=re.DOTALL)
    return bool(re.search(rf"\b({_LATER})\b", spelt(name)) or re.search(r"\w['’′]$", name))


def key_within(heading: str) -> str | None:
    """The key of a column of text, from the words of a long heading."""
    for text in (_name(heading), spelt(heading)):
        hits = {key: re.search(rf"\b({words})\b", text) for key, words in _WITHIN.items()}
        if starts := {key: hit.start() for key, hit in hits.items() if hit}:
            return min(starts, key=starts.__getitem__)
    return None
