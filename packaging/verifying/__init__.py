"""Trying the app as users get it: from a wheel, from git, frozen, and from the .deb."""
