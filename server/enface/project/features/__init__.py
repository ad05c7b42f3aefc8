"""What each feature adds to hover, actions and saving."""
