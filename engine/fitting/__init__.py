"""Curves through a farm's observations, how far to trust them, and the parameters that they give a model."""
