"""Results past the paper, kept apart from the replication."""
