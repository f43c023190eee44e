"""The model of slant paths and of beams with a waist, beside wave optics."""
