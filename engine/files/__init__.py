"""The scenario file, and writing files safely."""
