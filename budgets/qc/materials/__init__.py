"""Reference materials, with their certified values and certificates."""
