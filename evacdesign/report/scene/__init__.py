"""The building in three dimensions: its floors drawn apart, with the stairs between them and the crowd."""
