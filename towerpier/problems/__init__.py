"""The OpenMDAO groups, and building and solving a problem from a case."""
