"""The paper's own experiment: plain Monte Carlo down to an outage of 1e-9."""
