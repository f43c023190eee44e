"""Outage probability by four methods."""
