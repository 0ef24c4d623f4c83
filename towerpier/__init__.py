"""The cheapest safe design of a suspension-bridge tower and its pier."""
