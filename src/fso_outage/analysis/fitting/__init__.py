"""From a measured record to link fields: the fading from received power, and the jitter from centroids."""
