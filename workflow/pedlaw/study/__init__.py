"""What the reproduction adds to the library: its settings, stages and verdicts."""
