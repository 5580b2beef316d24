"""The task graph, its cache, the worker processes and the output folder."""
