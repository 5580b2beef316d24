"""Does it go together? Overlaps, loose parts, and screws that miss their holes."""

from partproof.fit.check import check_fit

__all__ = ["check_fit"]
