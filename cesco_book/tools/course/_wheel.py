"""The package as students install it: no index has it, and its repository holds the solutions."""

import base64
import hashlib
from importlib.metadata import distribution
from pathlib import Path

import cesco_book
import cesco_lib
from cesco_book.tools._sources import files_under

from ._exports import zipped

_LEFT_OUT = ("cesco_book/_book/", "cesco_book/tools/")
_WHEEL = "Wheel-Version: 1.0\nGenerator: cesco\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def students_wheel() -> tuple[str, bytes]:
    """Its name and content. It is made from the installed files, as the sources may be gone."""
    ours = distribution("cesco-lib")
    folders = [Path(folder) for folder in (*cesco_lib.__path__, *cesco_book.__path__)]
    paths = {p.relative_to(f.parent).as_posix(): p for f in folders for p in files_under(f)}
    files = {name: p.read_bytes() for name, p in paths.items() if not name.startswith(_LEFT_OUT)}
    about = [
        "Metadata-Version: 2.1",
        *(f"{key}: {ours.metadata[key]}" for key in ("Name", "Version", "Requires-Python")),
        *(f"Requires-Dist: {need}" for need in ours.requires or () if "extra ==" not in need),
    ]
    texts = {"METADATA": "\n".join(about) + "\n", "WHEEL": _WHEEL}
    for licence in ours.metadata.get_all("License-File") or ():
        texts[licence] = ours.read_text(f"licenses/{licence}") or ""
    stem = f"cesco_lib-{ours.version}"
    files |= {f"{stem}.dist-info/{name}": text.encode() for name, text in texts.items()}
    record = f"{stem}.dist-info/RECORD"
    lines = [f"{name},sha256={_hash(content)},{len(content)}" for name, content in files.items()]
    files[record] = "\n".join([*lines, f"{record},,\n"]).encode()
    return f"{stem}-py3-none-any.whl", zipped(files)


def _hash(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
