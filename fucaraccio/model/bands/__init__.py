"""The doubt around a projection: how far its assumptions may stray, and the trajectories that follow from that."""
