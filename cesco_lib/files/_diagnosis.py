"""What a refused file really is, where the reader that gave up would blame something else."""

import re
from collections.abc import Sequence

from cesco_lib._messages import tr

from ._text import Refusal, excerpt

_SAMPLE = 2000  # characters of each line; a line of a stray file may be huge
_RESAVED = re.compile(r'^"?\$\$SOE("|[,;\t]+$)', re.MULTILINE)
_WEB_PAGE = r"\A\s*<(!doctype html|html|head|body|table|!--)"
_SATELLITES = r"^1 [ \w]{5}[UCS] .{9}\d\d[ \d]{3}\.\d{8}|NORAD_CAT_ID|CCSDS_OMM_VERS"
_MOONS = r"\bplaneta?\W+sat[eé]l+ite\b"
_BARE_ROWS = r"^\s*\d{7}\.\d+\s*[,=]\s*(A\.D\.|B\.C\.)"
_RATES = r"au/Cy\b.*deg/Cy"
_NUMBERS = r"\A(.*\n){0,3}?(.{0,40}?\d[.,]\d+(?!\d)){5}"  # five decimals: most of an orbit


def true_cause(head: Sequence[str]) -> Refusal | None:
    """Asked only of a file that has been refused, so a false sign costs no file its reading."""
    text = "\n".join(line[:_SAMPLE].rstrip("\r\n") for line in head)
    if _RESAVED.search(text):
        cause = tr("a spreadsheet saved this Horizons table again, and may have rounded it.")
        return Refusal(cause, tr("Read the file as Horizons sent it."))
    if "$$SOE" in text or "Target body name" in text:
        return None
    for sign, cause in (
        (_WEB_PAGE, tr("this is a web page (HTML). Download the data file that it links to.")),
        (_SATELLITES, tr("these satellites (TLE or OMM) orbit the Earth, and not the Sun.")),
        (_MOONS, tr("these are moons: each orbits a planet. Give orbits about the Sun.")),
        (_BARE_ROWS, tr("Horizons' header is missing above these rows. Save the whole reply.")),
        (_RATES, tr("these are JPL's mean elements and rates. Use cl.solar_system instead.")),
    ):
        if re.search(sign, text, re.IGNORECASE | re.MULTILINE):
            return Refusal(cause)
    return None


def unknown_format(head: Sequence[str], start: str) -> Refusal:
    cause = tr("the format is not known; the file begins {start}.", start=excerpt(start))
    if re.search(_NUMBERS, "".join(line[:_SAMPLE] for line in head)):
        cause = tr("no header names the columns of an orbit above {start}.", start=excerpt(start))
    remedy = tr("Give a file as JPL or the MPC sent it, or a table with a header such as this:")
    return Refusal(cause, remedy, "name,epoch,a,e,i,node,omega,M", line=1)
