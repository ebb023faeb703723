"""docs/api.md, made from the docstrings of the public names."""

import inspect
import re
import textwrap
from functools import cached_property

import vchc_ref
from vchc_ref import checker, testing

MODULES = (vchc_ref, checker, testing)
INTRODUCTION = """\
# The Python API

These are all the public names, and every other module is internal. `vchc_ref.__version__` is the
[version](../CONTRIBUTING.md#versions). The page is made from the docstrings,
and its examples run in a checkout.
"""
HEADINGS = {"Args": "Argument", "Attributes": "Attribute"}


def api_page():
    index = [
        (f"`{module.__name__}`", ", ".join(link(module, name) for name in names(module)))
        for module in MODULES
    ]
    parts = [INTRODUCTION.rstrip(), table(("Module", "Names"), index)]
    for module in MODULES:
        for name in names(module):
            parts += [f"## {module.__name__}.{name}", *entry(name, getattr(module, name))]
    return "\n\n".join(parts) + "\n"


def names(module):
    """The functions come first."""
    return sorted(module.__all__, key=lambda name: (name[0].isupper(), name))


def link(module, name):
    return f"[`{name}`](#{module.__name__.replace('.', '')}{name.lower()})"


def entry(name, value):
    prose, sections = parsed(value)
    if inspect.isfunction(value):
        yield "```text\n" + textwrap.fill(signature(name, value), 110, subsequent_indent="    ") + "\n```"
    yield escaped(prose)
    for title, heading in HEADINGS.items():
        if title in sections:
            yield table((heading, "Meaning"), [(f"`{key}`", text) for key, text in items(sections[title])])
    if inspect.isclass(value) and (rows := members(value)):
        yield table(("Member", "Meaning"), rows)
    if "Returns" in sections:
        yield f"**Returns:** {in_one_line(sections['Returns'])}"
    for error, cause in items(sections.get("Raises", "")):
        yield f"**Raises `{error}`:** {cause}"
    yield f"```pycon\n{sections['Example']}\n```"


def parsed(value):
    """A docstring's prose, and its sections by title."""
    prose, *rest = re.split(r"\n\n(Args|Attributes|Returns|Raises|Example):\n", inspect.getdoc(value))
    return prose, dict(zip(rest[::2], map(textwrap.dedent, rest[1::2]), strict=True))


def items(section):
    return [(key, in_one_line(text)) for key, text in re.findall(r"(?m)^(\w+): (.*(?:\n .*)*)", section)]


def members(a_class):
    """Its public properties and methods."""
    rows = []
    for name, member in vars(a_class).items():
        is_method = inspect.isfunction(member)
        if not name.startswith("_") and (is_method or isinstance(member, property | cached_property)):
            rows.append((f"`{signature(name, member) if is_method else name}`", in_one_line(member.__doc__)))
    return rows


def signature(name, function):
    """Without types, and with `Limits()` for the default limits, whose fields have an entry of their own."""
    given = inspect.signature(function).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in given if each.name != "self"]
    return name + re.sub(r"Limits\(.*?\)", "Limits()", str(inspect.Signature(plain)))


def table(headings, rows):
    return "\n".join(
        [f"| {' | '.join(headings)} |", "|---|---|", *(f"| {' | '.join(row)} |" for row in rows)]
    )


def in_one_line(text):
    return escaped(" ".join(text.split()))


def escaped(text):
    return text.replace("*", r"\*").replace("|", r"\|")
