"""Choosing the SNR and the beam width."""
