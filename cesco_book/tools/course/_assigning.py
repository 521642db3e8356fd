"""``cesco assign``: from the book's assignments to source/."""

import re
from contextlib import suppress
from pathlib import Path

import nbformat

from cesco_book._bilingual import half, use_language
from cesco_book.tools._editions import prose_in_language
from cesco_book.tools._sources import book_root, digest

from ._cells import CODE_STUB, TEXT_STUB
from ._exports import UnmatchedError, Unpacker, folder_entries
from ._folder import Course
from ._handouts import CONFIG, open_gradebook, publish, release
from ._limits import Limits
from ._matching import Matcher
from ._speech import tr
from ._wheel import students_wheel

_COMMENT_OR_STRING = re.compile(r'(# )(.+)()$|(")(.*?)(")', re.MULTILINE)
_LANGUAGE_LINE = 'os.environ["CESCO_LANG"] = "{}"'
_SETTINGS = '''\
"""Settings for nbgrader. `cesco assign` and `cesco grade` read them too, and keep your edits."""

c = get_config()
c.ClearSolutions.code_stub = {{
    "python": "# {code}\\nraise NotImplementedError()"
}}
c.ClearSolutions.text_stub = "{text}"
c.ExportPlugin.to = "nbgrader-export.csv"  # grades.csv belongs to `cesco grade`
'''


def assign(course: Course, language: str | None, *, update: bool) -> None:
    """Copy the book's assignments into the course, and release all that is in source/."""
    renew = update or language not in (None, course.language)
    course.language = language or course.language
    use_language(course.language)
    for step in "source", "submitted":
        (course.root / step).mkdir(parents=True, exist_ok=True)
    handed_in = _handed_in(course)
    if not (course.root / CONFIG).exists() or (renew and not course.edited(CONFIG)):
        stubs = {"code": half(CODE_STUB, course.language), "text": half(TEXT_STUB, course.language)}
        course.write(CONFIG, _SETTINGS.format(**stubs).encode())
        course.sources = {name: was for name, was in course.sources.items() if name in handed_in}
    for path in sorted((book_root() / "assignments").glob("*/*.ipynb")):
        if remark := _bring(course, path, renew=renew, handed_in=path.parent.name in handed_in):
            print(remark)
    course.save()
    release(course)
    wheel = _publish_wheel(course)
    folder = course.root / "release"
    print(
        tr(
            f"Reparte los cuadernos de {folder} junto con {wheel}; source/ tiene las soluciones.",
            f"Hand out the notebooks in {folder}, with {wheel}; source/ holds the solutions.",
        )
    )


def _bring(course: Course, path: Path, *, renew: bool, handed_in: bool) -> str:
    """Write the book's version of an assignment where that is safe, and say what was done."""
    target = f"source/{path.parent.name}/{path.name}"
    edition, exists = _edition(path, course.language), (course.root / target).exists()
    if course.edited(target):
        return tr(f"Se conserva tu versión de {target}", f"Kept your version of {target}")
    if course.files.get(target) in (None, digest(edition)):
        if not exists:
            course.write(target, edition)
        return ""
    if handed_in and not exists:
        return tr(
            f"Falta {target}, que tiene entregas de otra versión: recupéralo de una copia",
            f"{target} is gone, and has submissions to another version: restore it from a backup",
        )
    if handed_in:
        return renew * tr(
            f"Se conserva {target} como está, porque tiene entregas",
            f"Kept {target} as it is, since it has submissions",
        )
    if exists and not renew:
        return tr(
            f"Hay una versión más nueva de {target}: --update la trae",
            f"There is a newer version of {target}: --update brings it",
        )
    course.write(target, edition)
    return tr(
        f"Se ha actualizado {target}; si ya lo habías repartido, reparte el nuevo",
        f"Renewed {target}; if you had handed it out, hand out the new one",
    )


def _handed_in(course: Course) -> set[str]:
    """The assignments that have submissions, even if these are still in a zip in submitted/."""
    matcher = Matcher(release(course), None, set())
    with open_gradebook(course) as gradebook:
        names = {item.name for item in gradebook.assignments if item.submissions}
    names |= {name for works in course.records.values() for name in works}
    for file in folder_entries(course.root / "submitted"):
        for entry in Unpacker(Limits.zip_mb).opened(file):
            with suppress(UnmatchedError):
                names.add(matcher.assignment_of(entry))
    return names


def _edition(path: Path, language: str) -> bytes:
    """The notebook without the other language's cells, headings, comments and messages."""

    def one_side(found: re.Match[str]) -> str:
        opening, phrase, closing = (group for group in found.groups() if group is not None)
        return opening + half(phrase, language) + closing

    notebook = prose_in_language(nbformat.read(path, as_version=4), language)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            code = cell.source.replace(*map(_LANGUAGE_LINE.format, ("both", language)))
            cell.source = _COMMENT_OR_STRING.sub(one_side, code)
    return f"{nbformat.writes(notebook)}\n".encode()


def _publish_wheel(course: Course) -> str:
    name, content = students_wheel()
    for old in (course.root / "release").glob("cesco_lib-*.whl"):
        if old.name != name and not course.edited(f"release/{old.name}"):
            old.unlink()
    publish(course, name, content, changed=True)
    course.save()
    return name
