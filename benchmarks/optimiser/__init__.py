"""The measurements in docs/optimise.md."""
