"""The questions that can be asked of links, and the sweep that answers them."""
