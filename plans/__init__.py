"""The sample drawings, and the script that draws them: `python -m plans`."""
