"""The physics of the channel, as pure array functions and parts in SI units. Start at `model.Channel`."""
