"""Defaults that the commands and the functions share, in a module that loads at once."""

DRIVER = "slsqp"
STARTS = 8
