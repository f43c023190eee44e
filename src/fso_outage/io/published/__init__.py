"""Reading a paper's numbers: points that were digitised from a figure, or a typed table."""
