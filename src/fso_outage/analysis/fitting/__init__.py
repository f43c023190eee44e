"""Fitting link fields to a measured record: the fading to received power, and the jitter to centroids."""
