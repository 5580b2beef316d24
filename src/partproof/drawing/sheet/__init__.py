"""Ink on paper: what a sheet holds, how it is laid out, checked and written. Points are complex, in mm, y up."""
