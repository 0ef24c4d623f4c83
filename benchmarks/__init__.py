"""`make bench`: towerpier against OpenSeesPy with SciPy, and against its own targets."""
