"""Each way to estimate an uncertainty, behind one interface."""
