"""Variants, searches and clusters."""
