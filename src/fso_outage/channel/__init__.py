"""The channel: pure array functions in SI units."""
