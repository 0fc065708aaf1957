"""The signal that the audit trail sends after each change."""

from django.dispatch import Signal

# Sent with `record` and `by` after each entry of the trail, inside its transaction.
# Of many rows that share an entry, `record` is one.
written = Signal()
