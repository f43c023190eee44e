"""Uncertain fields: the spread that they give a result, and which of them matters most."""
