"""The paper's claims as data, and the verdict on each."""
