"""The crowd simulator."""
