"""Inaba's model of a population reproduced by first marriage."""
