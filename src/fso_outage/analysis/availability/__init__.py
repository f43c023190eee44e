"""The downtime of a link under a weather record, and the power, beam and distance for a target."""
