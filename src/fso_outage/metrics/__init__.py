"""Outage probability by four methods, and by the same methods bit error rate and capacity."""
