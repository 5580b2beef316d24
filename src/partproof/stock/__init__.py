"""Standard and bought parts as solids, made from data tables."""
