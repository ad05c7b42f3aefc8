"""Training a project's models, and loading them."""
