"""Studies built on analyses and optima."""
