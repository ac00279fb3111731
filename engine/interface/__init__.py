"""What a model declares and returns. Everything outside `engine.models` knows models only through this."""
