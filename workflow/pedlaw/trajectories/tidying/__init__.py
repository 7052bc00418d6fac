"""A recording as its source gives it, to the checked table."""
