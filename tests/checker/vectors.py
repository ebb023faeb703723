"""The test vectors in certificates/."""

import json
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2] / "certificates"
INDEX = json.loads((FOLDER / "index.json").read_bytes())


def with_verdict(*verdicts):
    return [FOLDER / entry["file"] for entry in INDEX if entry["verdict"] in verdicts]
