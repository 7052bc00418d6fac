"""Quantities measured on a finished run: flow, order parameters and delays."""
