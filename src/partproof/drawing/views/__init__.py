"""A solid seen from one side, whole or cut, as lines in the model's millimetres."""
