"""The paper's printed figures, as a reader has digitised them, held against ours."""
