"""What is built on disk for a project, and loaded as one snapshot."""
