"""From a parameter file to STEP, workshop drawings and converged stress reports."""
