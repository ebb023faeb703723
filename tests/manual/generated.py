"""The files of docs/ that code makes. `python -m tests.manual.generated` writes them again."""

from pathlib import Path

from tests.manual.api_page import api_page
from tests.manual.pictures import pictures

DOCS = Path(__file__).parents[2] / "docs"


def generated():
    return {"api.md": api_page()} | {f"pictures/{name}": text for name, text in pictures().items()}


if __name__ == "__main__":
    for name, text in generated().items():
        (DOCS / name).write_text(text, encoding="utf-8")
