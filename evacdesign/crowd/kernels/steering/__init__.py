"""Among other people: the velocity that each model wants, who goes first, and turning to get by."""
