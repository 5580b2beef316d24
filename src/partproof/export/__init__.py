"""STEP, cut files and the bill of materials."""
