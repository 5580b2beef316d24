"""A converged study as a Check, pictures and a VTU file."""
