"""As if alone, but for the queues: which gate, by which way, and how wide round each corner."""
