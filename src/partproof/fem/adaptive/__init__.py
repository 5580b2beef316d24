"""Reading a solution, estimating its errors, and refining until they are small."""
