"""PDF, pictures, replay and data files. Computes no result."""
