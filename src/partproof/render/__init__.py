"""Pictures of solids and fields, made with no screen or GPU."""
