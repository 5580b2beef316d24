"""The fit check: no overlaps, nothing loose, every fastener in its holes."""
