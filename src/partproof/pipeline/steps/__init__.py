"""What runs inside a worker process. The command itself never imports this package."""
