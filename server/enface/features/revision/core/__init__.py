"""What a revised source has made stale, and the draft that carries the rest over."""
