"""Links: the fields that describe one, `Link` itself, and its conversion to SI units."""
