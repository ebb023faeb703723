"""The explanation as one web page, with no script and nothing to fetch. Jinja escapes all that goes in."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from vchc_ref.core.rational import Rational
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import printable
from vchc_ref.explain import payments
from vchc_ref.explain.explanation import Explanation
from vchc_ref.explain.figures import MOST_NAMED, decimal, figure, headline, optional_figure
from vchc_ref.explain.page import charts
from vchc_ref.explain.page.drawing import drawing
from vchc_ref.explain.steps import told

_LONGEST_LABEL = 120
"""Characters: about one line of the page."""
_SYMBOLS = {"<=": "≤", ">=": "≥", "*": "·", "sum(": "Σ(", "eta": "η", "rho": "ρ", " - ": " − "}


def page(explanation: Explanation) -> bytes:
    html = _template().render(
        story=explanation,
        instance=explanation.instance,
        plan=explanation.plan,
        solution=explanation.solution,
        run=explanation.run,
        short=explanation.shortage,
        picture=drawing(explanation),
        hues=charts.hues(explanation),
    )
    return html.encode()


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("vchc_ref.explain.page"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        figure=figure,
        side=optional_figure,
        symbols=_symbols,
        decimal=decimal,
        headline=headline,
        label=_label,
        of=charts.percent,
    )
    environment.globals.update(
        charts=charts, payments=payments, counted=counted, told=told, quotient=Rational, most_named=MOST_NAMED
    )
    return environment.get_template("page.html")


def _symbols(text: str) -> str:
    """The checker's ASCII in the paper's symbols."""
    for plain, symbol in _SYMBOLS.items():
        text = text.replace(plain, symbol)
    return text


def _label(text: str, longest: int = _LONGEST_LABEL) -> str:
    """Text from the certificate, cut to a bounded length and with nothing invisible in it."""
    return printable(text[:longest]) + "…" * (len(text) > longest) or '""'
