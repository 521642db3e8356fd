"""Bring the library's Spanish catalogue up to date with its code, and compile it.

Run it after adding or changing a `tr(...)`, fill in each empty `msgstr` of the .po file, and run it
again. A message whose English changed keeps its old Spanish, marked `fuzzy` until you revise it.
"""

from datetime import UTC, datetime
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

LIBRARY = Path(__file__).resolve().parents[1] / "cesco_lib"
SPANISH = LIBRARY / "locale" / "es" / "LC_MESSAGES" / "cesco_lib.po"


def main() -> None:
    with SPANISH.open("rb") as file:
        catalogue = read_po(file)
    template = Catalog(creation_date=datetime(2026, 1, 1, tzinfo=UTC))  # so that reruns agree
    for path, _, message, _, _ in extract_from_dir(LIBRARY, keywords={"tr": None}):
        template.add(message, locations=[(path, 0)])
    catalogue.update(template)
    with SPANISH.open("wb") as file:
        write_po(file, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
    with SPANISH.with_suffix(".mo").open("wb") as file:
        write_mo(file, catalogue)
    for entry in catalogue:
        if entry.id and (entry.fuzzy or not entry.string):
            print(f"To translate in {SPANISH.name}: {entry.id}")


if __name__ == "__main__":
    main()
