"""The retrieval tutorial's measures and experiment."""
