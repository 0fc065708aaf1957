"""The guided starts, which give an empty top-down budget its ranges and components."""
