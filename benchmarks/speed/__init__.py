"""Speed and memory, beside JuPedSim. Run `python -m benchmarks.speed --help` at the top of the repository."""
