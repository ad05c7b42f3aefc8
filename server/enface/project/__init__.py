"""Configuration, pairing, state on disk and background work: what the front ends call."""
