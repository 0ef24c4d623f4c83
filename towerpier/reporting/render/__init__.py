"""One module for each medium that a page is turned into."""
