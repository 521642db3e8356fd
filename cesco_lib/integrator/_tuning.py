"""The numbers that trade the integrator's time against its error, each with its reason.

None follows from theory. `benchmarks/tuning.py` shows what halving or doubling each does to the
time and error of the works of `benchmarks/integrator.py`.
"""

# The width of panels. Errors are in tolerances.
FIRST_PANEL = 2.0  # radians of the fastest orbit; later windows correct it
IGNORED_PANELS = 0.1  # the worst share: halving these is cheaper than narrowing every panel
AIMED_ERROR = 0.3  # of the rest; under 1, so that the next window need not halve them
GREATEST_CHANGE = 2.0  # of panel or window at one go, since a single window may be untypical

# The length of windows. A longer one takes more passes, but NumPy is called less often.
AIMED_PASSES = 11.0  # on large arrays
EXTRA_PASSES = 12.0  # on small ones, where a pass costs little more than its calls
SMALL_VALUES = 500  # bodies times nodes at which half of those extra passes are wanted
LENGTH_POWER = 1.5  # a window's length is taken to grow as this power of its passes
CACHED_VALUES = 16_000  # bodies times nodes in a window; more would spill out of the cache
RETRY_DIVISOR = 4.0  # a failed window is dear, so the next try is much shorter

# The passes within a window.
DRAFT_VALUES = 1000  # bodies times nodes; a draft with fewer would take no less time
DRAFT_MARGIN = 30.0  # a draft ends when a pass gains under this many times its mesh's error
PASSES_PER_CHECK = 4  # the panels' errors change slowly, so they are not measured at every pass
PANEL_SLACK = 4.0  # for a panel that has once passed, since halving it late costs more passes
BEST_RATIO = 0.03  # no pass is trusted to shrink the change by more: one may have been lucky
UNDONE_SHARE = 1e-3  # of the tolerance; what is left undone has one sign, and so builds up

# The variables.
CARTESIAN_WEIGHT = 10.0  # in r and v the whole motion is subject to error, not just its disturbance
KEPLER_STEP = 0.004  # times (1 − e)/e: a Newton step this short leaves an error of 1/500 of itself
KEPLER_REFINEMENT = 100.0  # on a halved mesh y is too good to be spoilt by so rough a solution

# The choice of variables. Costs are in passes in r and v.
HEAVY = 0.002  # central masses: with a heavier body, Jacobi's coordinates repay their cost
ELEMENTS_COST = 3.0  # of a pass in elements
BARE_PASSES = 14.0  # of the shortest window in r and v...
RADIAN_PASSES = 5.0  # ...and of each radian more
PROMISING_GROWTH = 1.5  # while their windows grow this fast, elements are not judged
SHORT_WINDOW = 6.0  # radians: elements that fail on one so short would not be quicker on a shorter
FIRST_WAIT = 8  # windows in r and v after elements have proved dearer; it doubles each time

# Massless bodies.
GROUP_BODIES = 100  # a larger group shares more calls, but all take the steps of its hardest
STRETCH_WINDOWS = 8  # of the massive bodies, kept at once: more cut fewer windows short
