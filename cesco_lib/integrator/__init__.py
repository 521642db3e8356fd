"""The integrator: arrays in, arrays out. `docs/integrator.md` is the guide to these files."""

from ._hazards import Stopped as Stopped
from ._newcomers import bring_to_epoch as bring_to_epoch
from ._propagate import OUTPUT_LIMIT as OUTPUT_LIMIT
from ._propagate import propagate as propagate
from ._propagate import require_room as require_room
from ._request import TOLERANCE as TOLERANCE
from ._request import Request as Request
from ._start import Start as Start
