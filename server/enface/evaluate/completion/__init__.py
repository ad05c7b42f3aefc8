"""TransType's baseline, and the simulated translator."""
