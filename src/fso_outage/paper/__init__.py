"""The paper: its config, tables, figures, claims and report."""
