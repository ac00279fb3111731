"""Charts: plain data in `data`, drawn by `chart`."""
