"""The page of `fso-outage explore`. Its results come from the public functions."""
