"""Freezing the app with PyInstaller, and wrapping it as each system's installers."""
