"""XML within our limits, in which no entity is expanded and nothing is fetched."""

from collections import Counter
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import Limits


class Watcher:
    """A parser's target that keeps the limit on depth, and counts the tags, without namespace."""

    def __init__(self, limits: Limits) -> None:
        self.limits, self.depth = limits, 0
        self.tags: Counter[str] = Counter()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.tags[tag.rpartition("}")[2]] += 1
        self.depth += 1
        if self.depth > self.limits.max_depth:
            raise InputError(f"the XML is nested more than {self.limits.max_depth:,} deep; raise --max-depth")

    def end(self, tag: str) -> None:
        self.depth -= 1

    def comment(self, text: str) -> None:
        self.tags["!--"] += 1

    def parse(self, pieces: Iterable[str | bytes]) -> Any:
        """Raises `ParseError` if it is not XML."""
        parser = DefusedXMLParser(target=self)
        parser.parser.AttlistDeclHandler = _refuse_defaults
        try:
            for piece in pieces:
                parser.feed(piece)
            return parser.close()
        except DefusedXmlException:
            raise InputError("the XML declares an entity, and entities are not expanded") from None


def _refuse_defaults(*declaration: object) -> None:
    """A default is copied into every element, as an entity is."""
    if declaration[3] is not None:
        raise InputError("the XML's DOCTYPE declares a default value, and those are not expanded")


class Builder(Watcher):
    """One that also builds the tree, without namespaces."""

    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self.tree = TreeBuilder()
        self.data = self.tree.data

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        super().start(tag, attributes)
        self.tree.start(tag.rpartition("}")[2], attributes)

    def end(self, tag: str) -> None:
        super().end(tag)
        self.tree.end(tag.rpartition("}")[2])

    def close(self) -> Element:
        return self.tree.close()
