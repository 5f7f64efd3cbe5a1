"""Read a floor plan, evacuate it in simulation, and report."""
