"""Mechanical mutants of a C++ source: each differs from it in one place."""

import re
import zlib
from itertools import chain, zip_longest
from random import Random
from typing import NamedTuple

FIRST_MARK, LAST_MARK = "// MUTATE FROM HERE", "// MUTATE UP TO HERE"

OPERATORS = {
    " < ": (" <= ", " > "),
    " <= ": (" < ", " == "),
    " > ": (" >= ", " < "),
    " >= ": (" > ", " == "),
    " == ": (" != ", " <= ", " >= "),
    " != ": (" == ", " < ", " > "),
    " + ": (" - ",),
    " - ": (" + ",),
    " * ": (" + ", " / "),
    " / ": (" * ",),
    " += ": (" = ", " -= "),
    " -= ": (" = ", " += "),
    " && ": (" || ",),
    " || ": (" && ",),
    " & ": (" | ",),
    " | ": (" & ", " ^ "),
    " |= ": (" = ", " ^= "),
    " &= ": (" = ",),
    "min(": ("max(",),
    "max(": ("min(",),
    "continue;": ("break;",),
}
EPSILONS = ("1e-9", "1e-7", "1e-6", "1e-4")
NO_NAMES = {"if", "for", "while", "return", "else", "continue", "break", "true", "false", "static", "const"}
NO_NAMES |= {"int", "bool", "double", "void", "Number", "Set", "Graph", "Solution", "Fold", "Key"}
NAME = re.compile(r"(?<![\w.])([A-Za-z]\w*)([\[(]?)")


class Mutant(NamedTuple):
    kind: str
    line: int
    text: str

    def applied_to(self, source):
        lines = source.splitlines()
        lines[self.line - 1] = self.text
        return "\n".join(lines)

    @property
    def half(self):
        """The audit's generators are tuned on one half of the mutants, and scored on the other."""
        return "held-out" if zlib.crc32(self.text.encode()) % 2 else "tuning"


def replaced(line, match, new, group=0):
    return line[: match.start(group)] + new + line[match.end(group) :]


def other_operators(line):
    for old, news in OPERATORS.items():
        for match in re.finditer(re.escape(old), line):
            yield from (replaced(line, match, new) for new in news)
    for match in re.finditer(r"[!~](?!=)", line):
        yield replaced(line, match, "")


def other_constants(line):
    for match in re.finditer(r"1e-13", line):
        yield from (replaced(line, match, epsilon) for epsilon in EPSILONS)
    for match in re.finditer(r"(?<![\w.])(?<!e-)\d+\b", line):
        yield from (replaced(line, match, f"({int(match[0]) + step})") for step in (1, -1))
    for match in re.finditer(r"\b(true|false)\b", line):
        yield replaced(line, match, f"!{match[0]}")


def other_loop_bounds(line):
    """A loop starts one late, ends one early, or runs only once."""
    if match := re.search(r"for \(int \w+ = ([^;,]+)[;,]", line):
        yield replaced(line, match, f"{match[1]} + 1", 1)
    if match := re.search(r"for \(Set \w+ = ([^;]+);", line):
        yield replaced(line, match, f"rest({match[1]})", 1)
    if match := re.search(r"for \([^;]*; \w+ < ([^;&]+)", line):
        yield replaced(line, match, f"{match[1].rstrip()} - 1 ", 1)
    if match := re.search(r"for \(Set [^;]*; (\w+);", line):
        yield replaced(line, match, f"rest({match[1]})", 1)
    if match := re.search(r"\bwhile\b", line):
        yield replaced(line, match, "if")


def dropped_statements(line):
    """A whole statement, a condition, or one side of an && or ||."""
    if line.startswith(" ") and line.endswith(";"):
        yield ";"
    if match := re.fullmatch(r"\s+(?:\} else )?if \((.*)\) (\{|\w.*;)", line):
        yield replaced(line, match, "true", 1)
    for match in re.finditer(r" (&&|\|\|) [^&|;()]*(\([^()]*\)[^&|;()]*)*", line):
        yield replaced(line, match, "")


def swapped_names(line, nearby, random):
    """A variable, an array or a function becomes another that stands nearby."""
    for match in NAME.finditer(line) if line.startswith(" ") else ():
        others = sorted({name for name, after in nearby if after == match[2]} - NO_NAMES - {match[1]})
        if match[1] not in NO_NAMES:
            yield from (replaced(line, match, new, 1) for new in random.sample(others, min(2, len(others))))


def mutants(source, half):
    """In a fixed random order, in which the five kinds take turns as long as they last."""
    lines, random = source.splitlines(), Random(0)
    code = [line.partition("//")[0].rstrip() for line in lines]
    by_kind = {}
    for place in range(lines.index(FIRST_MARK), lines.index(LAST_MARK)):
        line, nearby = code[place], NAME.findall(" ".join(code[place - 4 : place + 4]))
        for kind, texts in {
            "operator": other_operators(line),
            "constant": other_constants(line),
            "loop bound": other_loop_bounds(line),
            "dropped statement": dropped_statements(line),
            "swapped name": swapped_names(line, nearby, random),
        }.items():
            made = (Mutant(kind, place + 1, f"{text.strip()} // line {place + 1}") for text in texts)
            by_kind.setdefault(kind, []).extend(one for one in dict.fromkeys(made) if one.half == half)
    shuffled = [random.sample(found, len(found)) for found in by_kind.values()]
    return [mutant for mutant in chain.from_iterable(zip_longest(*shuffled)) if mutant]
