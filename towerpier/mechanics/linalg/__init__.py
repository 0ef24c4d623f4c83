"""Linear algebra whose derivatives survive a complex step."""
