"""Finite-element studies: mesh, solve, converge, judge."""
