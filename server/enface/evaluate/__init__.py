"""The papers' evaluations, and the simulated typist behind the demo."""
