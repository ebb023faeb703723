"""The few shapes that the manual's pictures are made of."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

INK, SOFT, RULE, WELL = "#17202b", "#566172", "#b9c0ca", "#f0f2f5"
BLUE, AMBER, GREEN, PURPLE, RED = "#2f66c4", "#b36b00", "#14806f", "#8a4fc0", "#b3261e"
WIDTH = 680


class Picture:
    """It has a white ground of its own, so that it can be read on a dark page too."""

    def __init__(self, height):
        self._root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {WIDTH} {height}")
        self._root.attrib |= {"width": str(WIDTH), "font-family": "Helvetica, Arial, sans-serif"}
        self._add("rect", width=WIDTH, height=height, rx=8, fill="white")

    def text(self, x, y, words, colour=INK, size=13, anchor="middle", weight="normal"):
        style = {"fill": colour, "font_size": size, "text_anchor": anchor, "font_weight": weight}
        self._add("text", x=x, y=y, **style).text = words

    def line(self, points, colour=SOFT, width=1, dashed=False):
        style = {"stroke_dasharray": "3 4"} if dashed else {}
        listed = " ".join(f"{round(x)},{round(y)}" for x, y in points)
        self._add("polyline", points=listed, fill="none", stroke=colour, stroke_width=width, **style)

    def arrow(self, start, end, y):
        """From left to right."""
        self.line([(start, y), (end, y)], width=2)
        self.line([(end - 8, y - 5), (end, y), (end - 8, y + 5)], width=2)

    def dot(self, x, y, colour):
        self._add("circle", cx=round(x), cy=round(y), r=5, fill=colour)

    def box(self, x, y, width, height, outline="none", fill=WELL):
        self._add("rect", x=x, y=y, width=width, height=height, rx=5, fill=fill, stroke=outline)

    def card(self, x, middle, width, title, note, colour=None):
        """A title above a note. Without a colour it is grey."""
        self.box(x, middle - 23, width, 46, colour or RULE, "white" if colour else WELL)
        self.text(x + width // 2, middle - 4, title, colour or SOFT, size=14, weight="bold")
        self.text(x + width // 2, middle + 14, note, INK if colour else SOFT)

    def _add(self, tag, **attributes):
        named = {name.replace("_", "-"): str(value) for name, value in attributes.items()}
        return SubElement(self._root, tag, named)

    def __str__(self):
        indent(self._root)
        return tostring(self._root, encoding="unicode") + "\n"
