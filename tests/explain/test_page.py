"""The web page: as markup, and as Chromium lays it out."""

import json
import os
import re
import shutil
import subprocess
from html import escape
from html.parser import HTMLParser

import pytest

from tests.building import instance
from tests.explain import samples
from tests.explain.samples import AWKWARD_IDS, CLINICS, chain, examined, solved
from vchc_ref.explain.explanation import Explanation
from vchc_ref.explain.page.charts import curve, use_bands
from vchc_ref.explain.page.drawing import drawing
from vchc_ref.explain.page.rendering import page

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
FLAGS += ["--disable-background-networking", "--disable-component-update"]
FLAGS += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []

MEASURE = """<script>onload = () => document.body.textContent = JSON.stringify(
  [...document.querySelectorAll("iframe")].map(({contentDocument: page}) => ({
    verdict: page.querySelector(".verdict").innerText,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    styled: getComputedStyle(page.querySelector(".tiles, .checks > li")).display == "grid",
    ribbons: [...page.querySelectorAll(".ribbon")].filter(p => p.getBoundingClientRect().width > 40).length,
  })))</script>"""


def without_proof():
    return {key: value for key, value in solved(CLINICS).items() if key != "proof"}


PAGES = {
    "small": (lambda: solved(CLINICS), "drawing run loads payments bound checks"),
    "large": (lambda: solved(chain(2000)), "run loads payments bound checks"),
    "infeasible": (lambda: solved(samples.NO_COVER), "drawing hall_set shortfall checks"),
    "extra": (
        lambda: solved(samples.ONLY_WITH_EXTRA_COPIES),
        "drawing hall_set shortfall run loads payments bound checks",
    ),
    "bound": (without_proof, "drawing loads bound checks"),
    "rejected": (samples.underserved, "drawing run loads payments bound checks"),
    "awkward": (lambda: solved(samples.awkward()), "drawing run loads payments bound checks"),
    "empty": (lambda: solved(instance([], [])), "bound checks"),
}


class Markup(HTMLParser):
    """The elements and the text of a page, whose tags must all be closed in order."""

    def __init__(self, html):
        super().__init__()
        self.elements, self.texts, self.open = [], [], []
        self.feed(html)
        assert not self.open

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))
        if tag != "meta":
            self.open.append(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture(scope="module")
def pages():
    return {name: page(Explanation(examined(make()))).decode() for name, (make, _) in PAGES.items()}


@pytest.mark.parametrize("name", PAGES)
def test_a_page_has_its_sections_and_needs_nothing_else(pages, name):
    elements = Markup(pages[name]).elements
    assert [attrs["id"] for tag, attrs in elements if tag == "section"] == PAGES[name][1].split()
    assert not {tag for tag, _ in elements} & {"script", "img", "link", "iframe"}
    anchors = {f"#{attrs['id']}" for _, attrs in elements if "id" in attrs}
    assert {attrs["href"] for _, attrs in elements if "href" in attrs} <= anchors
    assert "url(" not in pages[name]
    assert len(pages[name]) < 150_000


def test_ids_are_text(pages):
    texts = Markup(pages["awkward"]).texts
    assert set(AWKWARD_IDS[:4]) <= set(texts)
    assert not set("\x1b\u202e\u2028") & set(pages["awkward"])


def test_a_rejected_page_names_and_marks_the_place(pages):
    html = pages["rejected"]
    assert "VERIFIED" not in html
    assert '<a href="#check-cover">' in html
    assert '<bdi class="id faulty">Docks</bdi>' in html
    assert '<bdi class="id">Campus</bdi>' in html


def test_the_drawing_shows_the_assignment():
    picture = drawing(Explanation(examined(solved(CLINICS))))
    assert len(picture.links) == 13
    ribbons = sorted((link.amount, link.width) for link in picture.links if link.width)
    assert [amount for amount, _ in ribbons] == [10, 10, 40, 50, 60, 70, 90, 120, 140]
    assert [width for _, width in ribbons] == [2, 2, 5, 6, 7, 8, 11, 15, 17]


def test_of_a_large_infeasible_instance_the_hall_set_is_drawn():
    source = instance([(1, 1, 1)] * 100, [([v], 3 if v == 70 else 1) for v in range(100)])
    picture = drawing(Explanation(examined(solved(source))))
    assert (picture.edges, picture.vertices) == ([70], [70])


def test_a_vertex_that_is_just_full_is_within_its_limit():
    explanation = Explanation(examined(solved(instance([(1, 4, 1)] * 3, [([0], 1), ([1], 4), ([2], 5)]))))
    bands = [tuple(band) for band in use_bands(explanation, explanation.plan) if band.vertices]
    assert bands == [("up to 25%", 1, False), ("75–100%", 1, False), ("100–150%", 1, True)]


def test_a_long_curve_keeps_its_peak():
    points, peak = curve([0] * 5001 + [9] + [0] * 5000)
    assert peak == 9
    assert len(points.split()) < 500
    assert sum(point.endswith(",0") for point in points.split()) == 2


@pytest.mark.skipif(not CHROMIUM, reason="no Chromium on PATH")
def test_chromium_lays_every_page_out_within_a_phone_and_a_desktop(pages, tmp_path):
    frames = [(name, width) for name in pages for width in (360, 1100)]
    harness = tmp_path / "frames.html"
    markup = "".join(
        f'<iframe width="{width}" srcdoc="{escape(pages[name])}"></iframe>' for name, width in frames
    )
    harness.write_text(f'<!DOCTYPE html><meta charset="utf-8">{MEASURE}{markup}', encoding="utf-8")
    command = [CHROMIUM, *FLAGS, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", harness.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    seen = json.loads(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1])
    for (name, width), measured in zip(frames, seen, strict=True):
        assert measured == {
            "verdict": "REJECTED" if name == "rejected" else "VERIFIED",
            "overflow": 0,
            "styled": True,
            "ribbons": pages[name].count('class="ribbon'),
        }, (name, width)
