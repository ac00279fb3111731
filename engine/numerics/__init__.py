"""Search, quadrature and special functions that the models share."""
