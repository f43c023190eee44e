"""Holding a published curve or table against the model."""
