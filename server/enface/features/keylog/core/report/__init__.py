"""What logs show, as a web page and as tables."""
