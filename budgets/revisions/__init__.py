"""Controlled records: submitting a budget, approving it, issuing its report and comparing revisions."""
