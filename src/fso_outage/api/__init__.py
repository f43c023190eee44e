"""The public functions. Each takes a `Link`, or a DataFrame with a link in each row."""
