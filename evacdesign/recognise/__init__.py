"""Work out scale, plans, walls, doors, exits, rooms and stairs from a drawing."""
