"""Starting, listing, importing and deleting budgets."""
