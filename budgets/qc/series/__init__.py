"""Series of results: controls, replicates, spikes and recoveries."""
