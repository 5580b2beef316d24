"""One mesh, solved: supports, loads, heat, statics and modes."""
