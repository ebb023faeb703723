"""Every word that the guesser knows. Headings are matched in their `plain` form, unless it says otherwise."""

import re

from vchc_ref.formats.choices import plain

_LONGEST_LABEL = 200
"""A name is known by how it starts, so no pattern need run over a huge cell."""

# The headings of a table

_WORDS_OF_MEANING = {
    "id": "id",
    "name": "name",
    "kind": "kind",
    "edge": "edge edgeid hyperedge",
    "demand": "demand demands",
    "weight": "weight weights cost",
    "capacity": "capacity capacities",
    "multiplicity": "multiplicity multiplicities",
    "vertices": "vertices members nodes",
    "vertex": "vertex node member vertexid nodeid",
    "end": "source target from to u v src dst",
}
MEANING_OF_WORD = {word: meaning for meaning, words in _WORDS_OF_MEANING.items() for word in words.split()}
MEMBER_MEANINGS = ("vertices", "vertex", "end")
"""A column with a list of vertices, with one vertex, or with one of several that stand side by side."""
NAME_MEANINGS = ("id", "edge", "name", "vertex")
_NUMBERED_END = re.compile(r"(?:vertex|vertices|node|member|endpoint|v)[0-9]+|(?:vertex|node|endpoint)[a-z]")
NUMBERED_STEMS = ("vertex", "member", "endpoint")
FIRST_ENDS, SECOND_ENDS = ("source", "from", "src", "u"), ("target", "to", "dst", "v")
EDGE_SECTION = re.compile(r"(?i)\W*(edges|arcs|links)\W*")
HYPERNETX_HEADING = "misc_properties"
PANDAS_INDEX = ("index", "unnamed0")
INDEX = ("", *PANDAS_INDEX, "no", "nr", "row")
ENDS_LIKE_ID = re.compile(
    r"(?:(?<![^\W_])(?i:id|name|code|number|nr|no|geoid|fips|zip)|(?<=[a-z])(?:I[dD]|Name|Code))\W*$"
)
"""This one is searched for in the heading as it is spelt."""
THING_TO_CHOOSE = re.compile(r"((sub)?set|site|facility|location|station|warehouse|depot)s?(id|name)?")
MEASURE = re.compile(
    r".*(?:distan[cz]|entfernung|duration|minutes|miles|met(?:er|re)s).*|dist|km|mins?|"
    r"(?:dist|travel|driv(?:e|ing)|walk(?:ing)?)(?:k?m|mi|min|time(?:s|secs?|mins?|h)?)"
)
COVERS = re.compile(
    r"(?:is|can|may)?(?:be)?"
    r"(?:cover(?:s|ed|age)?|serve[sd]?|serviceable|reach(?:es|ed|able)?|eligible|allowed|permitted|feasible|"
    r"compatible|qualified|capable|(?:with)?in(?:range|reach|radius)|"
    r"abgedeckt|erreichbar|erlaubt|couverte?|cubiert[oa]|copert[oa]|cobert[oa])(?:flag|yn)?"
)


def meaning_of(heading: str) -> str:
    """A key of `_WORDS_OF_MEANING`, or "other" for an unknown heading, or "" for none."""
    word = plain(heading)
    if word in MEANING_OF_WORD:
        return MEANING_OF_WORD[word]
    if _NUMBERED_END.fullmatch(word):
        return "end"
    return "other" if heading else ""


def is_word(heading: str, words: re.Pattern[str]) -> bool:
    return bool(words.fullmatch(plain(heading)))


# The numbers of a vertex, in a table or as attributes of a graph

_SURE_FIELDS = {
    "weight": "weight cost costs price prices fixedcost fixedcosts openingcost setupcost",
    "capacity": "capacity capacities",
    "multiplicity": "multiplicity copies maxcopies",
}
_LIKELY_FIELDS = {
    "weight": r".*(weight|cost|price|kosten|preis|gewicht)s?|(cost|price)per.*|wt|wgt|fees?|rent|rental|"
    r"expenses?|charges?|tariff|capex|opex|co[uû]ts?|prix|poids|cost[eo]s?|custo|precio|pre[cç]o|prezzo|peso",
    "capacity": r".*(capaci[td]|kapazit).*|(max)?caps?|supply|throughput",
    "multiplicity": r".*(multiplicit|copies).*|mult",
}


def suggests(heading: str, field: str) -> bool:
    """Whether one word of the heading is a usual one for the field."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST_LABEL]).lower())
    return any(re.fullmatch(_LIKELY_FIELDS[field], word) for word in words)


def is_sure_word(heading: str, field: str) -> bool:
    return plain(heading) in _SURE_FIELDS[field].split()


# Totals, as they are spelt

_TOTAL = (
    r"(?:grand[ -]?|sub[ -]?|sous-)?(?:totals?|totaal|totale|totalt|totaux|sum)|total g[eé]n[eé]ral|"
    r"(?:gesamt|zwischen)?(?:summe|ergebnis)|(?:ins)?gesamt|razem|celkem|toplam|"
    r"yhteensä|összesen|ukupno|i alt|итого|всего|[合总總総小][计計]|합계"
)
_SURE_TOTAL = re.compile(rf"(?i)(?:{_TOTAL})\W*")
_LIKELY_TOTAL = re.compile(
    rf"(?i)(?:{_TOTAL})\b.*|.*\s(?:{_TOTAL})\W*|"
    r"(?:all|overall|result|somme|somma|summa|suma|soma|count|average|mean|Σ)\W*"
)
PANDAS_TOTAL = "all"


def is_total(name: str) -> bool:
    return bool(_SURE_TOTAL.fullmatch(name[:_LONGEST_LABEL]))


def may_be_total(name: str) -> bool:
    return bool(_LIKELY_TOTAL.fullmatch(name[:_LONGEST_LABEL]))


# The margins of a matrix

RIGHT_HAND_SIDE = re.compile(
    r"rhs|righthandside|(?:min(?:imum)?|cover(?:age)?)?(?:required|requirements?|reqd?|needed)(?:cover(?:age)?)?|"
    r"atleast|must(?:be)?cover(?:ed)?|min(?:imum)?cover(?:age)?|bedarf|erforderlich|requis|requerido"
)
LIKELY_RIGHT_HAND_SIDE = re.compile(r"min(?:imum)?|needs?|must|target|goal|limit|bound|constraints?|soll")
LEFT_HAND_SIDE = re.compile(r"lhs|lefthandside|(?:is|times)?covered(?:by)?|coverage")
DECISION_VARIABLE = re.compile(r"decisionvariables?")
DECISION = re.compile(r"decisions?(?:variables?)?|select(?:ed|ion)|chosen|solution|opened")
DECISION_AS_QUESTION = re.compile(r"open|build|use|select|choose")
REMARK = re.compile(r"notes?|comments?|remarks?|description")
NO_PLACE = re.compile(
    r"min(?:imum)?|max(?:imum)?|avg|median|nearest|closest|(?:.+)?(?:distance|radius)|pop(?:ulation)?[0-9]*|"
    r"people|residents|inhabitants|households|customers|volume|quantity|qty|lat(?:itude)?|lon(?:g|gitude)?|lng"
)
"""Numbers that often stand beside distances, and look just like them."""
AT_LEAST = frozenset((">=", "≥", "=>", ">", "≧"))
SIGNS = AT_LEAST | {"<=", "≤", "=<", "<", "=", "=="}

# Cells, as they are spelt

PLACEHOLDERS = frozenset(
    ("-", "--", "---", "–", "—", "−", "n/a", "N/A", "n.a.", "N.A.", "<NA>", "NaN", "\\N")
)
"""What stands for nothing, and is hardly ever a name."""
LIKELY_PLACEHOLDERS = frozenset(
    ("NA", "nan", "None", "none", "NONE", "NULL", "null", "nil", "(none)", "(blank)", "TBD", "tbd", "?", ".")
)
"""These may be names too, as NA is among continents."""
PADDING_NUMBERS = ("0", "-1")
DITTO = frozenset(('"', "''", "〃", "”", "„", '-"-', "ditto", "Ditto", "idem", "dito"))
ERRORS = frozenset(("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#NV"))
NO_MARK = frozenset(("", ".", "·", "NA", *PLACEHOLDERS))
NO_DISTANCE = NO_MARK | {"nan", "None", "NULL", "null"}
"""Routing programs give these where they find no route."""

_YES_AND_NO = (
    "yes/no y/n true/false t/f ja/nein ja/nee ja/nej ja/nei j/n wahr/falsch waar/onwaar oui/non vrai/faux "
    "sí/no si/no sì/no s/n sim/não sim/nao verdadero/falso verdadeiro/falso vero/falso tak/nie prawda/fałsz "
    "ano/ne da/ne igen/nem kyllä/ei evet/hayır да/нет истина/ложь 是/否 はい/いいえ ☑/☐ ●/○"
)
YES_AND_NO = [tuple(pair.split("/")) for pair in _YES_AND_NO.split()]
TICKS = frozenset("✓✔✅√")
CROSSES = frozenset("x×✗✘✕✖❌")
PLAIN_MARKS = frozenset(("", "x", "yes", "no", "true", "false", "✓"))
"""These are marks in any matrix. The other words may be names, unless the matrix is written in them."""
