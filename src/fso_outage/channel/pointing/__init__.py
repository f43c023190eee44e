"""Pointing errors, and the law of the loss that they cause. `errors` holds the parts of a channel."""
