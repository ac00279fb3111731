"""Forms, generated from declared parameters."""
