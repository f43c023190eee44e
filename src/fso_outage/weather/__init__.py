"""Weather records, and the availability of a link under them."""
