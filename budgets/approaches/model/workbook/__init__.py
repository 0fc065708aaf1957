"""The sheets of a model budget."""
