"""The fragment paper's baselines and measures."""
