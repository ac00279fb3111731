"""Around the window: menus, files, help, recovery and errors."""
