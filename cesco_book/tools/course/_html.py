"""Pages that hold students' text. All of it enters by these functions, and none as HTML."""

import re
from functools import cache
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from cesco_book._bilingual import chosen, half

from ._answers import Piece

_PAGE = """\
<!doctype html>
<html lang="{lang}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ font: 1rem/1.5 system-ui, sans-serif; max-width: 50rem; margin: auto; padding: 1rem;
  overflow-wrap: anywhere; }}
h1 {{ font-size: 1.6rem; }}
h2 {{ font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid #8886; }}
h3, .prose :is(h1, h2) {{ font-size: 1rem; margin: 1rem 0 0; border: 0; }}
pre, .comment {{ white-space: pre-wrap; margin: 8px 0; padding: 9px; }}
pre {{ background: #8882; font-size: .85rem; }}
img {{ max-width: 100%; background: white; }}
math[display=block] {{ margin: .5rem 0; }}
[mathvariant^=bold] {{ font-weight: bold; text-transform: none; }}
td, th {{ padding: 0 .6rem; }}
summary, .aside {{ font-size: .9rem; opacity: .8; }}
summary {{ cursor: pointer; }}
.prose {{ overflow-x: auto; }}
.comment {{ border-left: 4px solid #47c; }}
.total {{ font-size: 1.4rem; font-weight: 600; }}
.full, .short, .open {{ margin: .6rem 0; padding-left: .6rem; border-left: 4px solid #2a7; }}
.short {{ border-color: #d73; }}
.open {{ border-color: #888; }}
:is(.full, .short, .open) > p {{ margin: .2rem 0; }}
.score {{ font-weight: 600; }}
@media (min-width: 60rem) {{
  body:has(aside) {{ max-width: 80rem; }}
  .beside {{ display: grid; grid-template-columns: 2fr 3fr; gap: 2.5rem; align-items: start; }}
  .beside > aside {{ position: sticky; top: 0; max-height: 100vh; overflow-y: auto; }}
}}
</style>
<main>
{body}
</main>
</html>
"""
_PICTURE = re.compile(r"(?<=\]\()data:image/[a-z+]+;base64,[A-Za-z0-9+/=]+")
_BRACKETED = re.compile(r"(?<!\\)\\\((.{1,2000}?)\\\)|(?<!\\)\\\[(.{1,2000}?)\\\]", re.DOTALL)
_MARKUP = re.compile(r"[$\\\[*_`|&]")
_LONGEST_TYPESET = 100_000  # characters; a longer text is shown whole, but as it was typed
_MATH_TAGS = re.compile(
    "m(ath|row|i|n|o|text|space|frac|sqrt|root|su[bp]|subsup|under|over|underover|table|t[rd]"
    "|style|padded|phantom)"
)
_MATH_ATTRIBUTES = re.compile(
    "display(style)?|mathvariant|stretchy|fence|form|accent|linethickness|columnalign|[lr]space"
    "|movablelimits|width"
)


def page(title: str, body: list[str], language: str) -> bytes:
    content = "\n".join(filter(None, [tag("h1", title), *body]))
    return _PAGE.format(lang=chosen(language)[0], title=escape(title), body=content).encode()


def tag(name: str, text: str, style: str = "") -> str:
    return box(name, [escape(text)], style)


def box(name: str, parts: list[str], style: str = "") -> str:
    """An element round parts that are HTML already; nothing, if they are empty."""
    content = "\n".join(filter(None, parts))
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{content}</{name}>" if content else ""


def folded(summary: str, parts: list[str]) -> str:
    return box("details", [tag("summary", summary), *parts]) if any(parts) else ""


def picture(address: str) -> str:
    return f'<img src="{escape(address)}" alt="">'


def answer(pieces: list[Piece], language: str) -> list[str]:
    """A written answer, and after it whatever else may belong to it."""
    here: list[str] = []
    elsewhere: list[str] = []
    for piece in pieces:
        (here if piece["where"] == "here" else elsewhere).extend(_piece(piece, language))
    title = half("En otras partes del cuaderno | Elsewhere in the notebook", language)
    return here + ([tag("h3", title), *elsewhere] if elsewhere else [])


def _piece(piece: Piece, language: str) -> list[str]:
    text, drawn = piece["text"], list(map(picture, piece["pictures"]))
    if piece["kind"] == "code":
        return [tag("pre", text), tag("pre", piece["printed"]), *drawn]
    # Typesetting can drop or garble what is mistyped, so the marker can always see the source.
    typed = _PICTURE.sub("…", text)
    source = [tag("pre", typed)] if _MARKUP.search(typed) else []
    return [prose(text), *drawn, folded(half("Tal como se escribió | As typed", language), source)]


def prose(markdown: str) -> str:
    """Markdown, with its formulas and pasted pictures. Links and HTML stay as they were typed."""
    pasted: dict[str, str] = {}

    def set_aside(found: re.Match[str]) -> str:
        pasted[name := f"picture:{len(pasted)}"] = found[0]
        return name

    text = _PICTURE.sub(set_aside, markdown)
    if len(text) > _LONGEST_TYPESET:
        return tag("pre", text) + "".join(map(picture, pasted.values()))
    text = _BRACKETED.sub(lambda found: f"${found[1]}$" if found[1] else f"$${found[2]}$$", text)
    text = re.sub(r"(\\(?:begin|end))\{(?:aligned|eqnarray\*?)\}", r"\1{align*}", text)
    html = _markdown().render(text, {"pasted": pasted})
    left = [picture(address) for address in pasted.values() if address not in html]
    return box("div", [html, *left], "prose")


@cache
def _markdown() -> MarkdownIt:
    def image(_: Any, tokens: Any, index: int, __: Any, env: Any) -> str:
        token = tokens[index]
        address = token.attrs["src"]
        if address in env["pasted"]:
            return picture(env["pasted"][address]) + tag("p", token.content, "aside")
        return escape(f"![{token.content}]({address})")

    def math(_: Any, tokens: Any, index: int, *__: Any) -> str:
        return _formula(tokens[index].content, inline=tokens[index].type == "math_inline")

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.disable(["link", "autolink", "reference"])
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True).use(amsmath_plugin)
    parser.add_render_rule("image", image)
    for kind in "math_inline", "math_inline_double", "math_block", "amsmath":
        parser.add_render_rule(kind, math)
    return parser


def _formula(latex: str, *, inline: bool) -> str:
    bare = re.sub(r"\\(?:begin|end)\{equation\*?\}", "", latex)
    try:
        return _mathml(convert_to_element(bare, display="inline" if inline else "block"))
    except Exception:  # the converter has a dozen errors of its own, with no common base
        return tag("code", latex)


def _mathml(element: Element) -> str:
    """Written out here, since the converter lets the HTML in a \\text{…} through."""
    name = element.tag if _MATH_TAGS.fullmatch(element.tag) else "mrow"
    kept = [(key, value) for key, value in element.items() if _MATH_ATTRIBUTES.fullmatch(key)]
    attributes = "".join(f' {key}="{escape(value)}"' for key, value in kept)
    content = escape(unescape(element.text or "")) + "".join(map(_mathml, element))
    return f"<{name}{attributes}>{content}</{name}>"
