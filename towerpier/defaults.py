"""Defaults that the commands and the functions share, in a module that loads at once."""

DRIVER = "slsqp"
DRIVERS = (DRIVER, "sumt", "cobyla", "cobyqa", "differential-evolution")
STARTS = 8
