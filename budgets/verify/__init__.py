"""The page and the route that check a report which somebody holds."""
