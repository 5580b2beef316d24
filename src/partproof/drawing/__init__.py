"""Workshop drawings of parts and assemblies."""
