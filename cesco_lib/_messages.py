"""Errors and warnings in the notebook's language. The Spanish is in `locale/`, for gettext."""

import builtins
import gettext
import os
import sys
import warnings
from functools import cache, reduce
from pathlib import Path

_FOLDER = Path(__file__).parent


class Message(str):
    """A text that keeps both of its versions, so that it can be part of another."""

    versions: dict[str, str]


def tr(template: str, /, **values: object) -> Message:
    """`template` translated, with `values` in its braces. It must be a literal, to be found."""
    versions = {
        language: text.format(**{key: _version(value, language) for key, value in values.items()})
        for language, text in [("en", template), ("es", _spanish().gettext(template))]
    }
    # A notebook is in both languages until its reader chooses one; a script is in English.
    choice = os.getenv("CESCO_LANG") or ("both" if hasattr(builtins, "__IPYTHON__") else "en")
    # English goes first, since a filter of warnings matches from the start.
    both = "\n".join(dict.fromkeys(versions.values()))
    message = Message(both if choice == "both" else versions.get(choice, versions["en"]))
    message.versions = versions
    return message


def joined(*sentences: object) -> Message:
    """Messages one after another, in each language."""
    first, *rest = sentences
    return reduce(lambda a, b: tr("{one} {other}", one=a, other=b), rest, tr("{one}", one=first))


def error(*sentences: object) -> ValueError:
    return ValueError(joined(*sentences))


def warn(*sentences: object) -> None:
    """Warn at the line that called the library, however deep the doubt arose."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).is_relative_to(_FOLDER):
        frame, level = frame.f_back, level + 1
    warnings.warn(str(joined(*sentences)), stacklevel=level)


def _version(value: object, language: str) -> object:
    if isinstance(value, Exception) and value.args and isinstance(value.args[0], Message):
        value = value.args[0]
    return value.versions[language] if isinstance(value, Message) else value


@cache
def _spanish() -> gettext.NullTranslations:
    return gettext.translation("cesco_lib", _FOLDER / "locale", ["es"])
