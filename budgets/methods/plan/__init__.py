"""One plan for all analytes of a method. It makes and maintains ordinary top-down budgets."""
