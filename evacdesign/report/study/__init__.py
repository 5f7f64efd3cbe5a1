"""What `optimise`, `sweep` and `compare` write."""
