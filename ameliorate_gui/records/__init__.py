"""The dialog that turns a farm's records into parameters."""
