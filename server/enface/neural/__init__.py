"""Pretrained translation models: converted once to int8 graphs, and run on the CPU."""
