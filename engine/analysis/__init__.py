"""What can be asked of any model, through the model interface alone."""
