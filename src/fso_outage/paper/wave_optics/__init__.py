"""The paper's premise against wave optics: the cases, their tables and figures, and what they show."""
