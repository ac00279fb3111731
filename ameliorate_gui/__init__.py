"""The window. It shows and edits; the mathematics is in `engine`. Only `app.main` is public."""
