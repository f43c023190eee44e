"""Fading from first principles: light propagated through random air. No fading law is used."""
