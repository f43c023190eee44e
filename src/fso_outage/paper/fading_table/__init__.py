"""Making the table that `fading: wave_optics` reads. Lengths are in Fresnel scales, √(L/k)."""
