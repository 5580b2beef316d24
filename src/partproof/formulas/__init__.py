"""Hand formulas with no CAD in them. Each returns its result with the working."""
