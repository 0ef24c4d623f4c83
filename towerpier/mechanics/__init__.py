"""The physics, in NumPy and SciPy alone: SI units, no files, no OpenMDAO."""
