"""Lecturers cite pages, formulas and exercises, so those of release 0.1 keep their addresses."""

import json
from pathlib import Path

RELEASED = Path(__file__).parents[1] / "released" / "anchors.json"


def test_released_pages_keep_their_anchors(site_folder):
    lost = []
    for name, anchors in json.loads(RELEASED.read_bytes()).items():
        page = (site_folder / "chapters" / name).read_text(encoding="utf-8")
        lost += [f"{name}#{anchor}" for anchor in anchors if f' id="{anchor}"' not in page]
    assert lost == [], "give these their old number or heading back; new ones take new numbers"
