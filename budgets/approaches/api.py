"""The base of a route that serves only one kind of budget."""

from budgets.models import Budget
from labmu.api.views import ApiView
from labmu.refusal import Refusal


class OfApproach(ApiView):
    queryset = Budget.objects.all()
    approach: str

    def find_object(self) -> Budget:
        budget: Budget = super().find_object()
        if budget.approach != self.approach:
            serves = f"This route serves budgets whose approach is “{self.approach}”"
            raise Refusal("", f"{serves}, and that of “{budget.title}” is “{budget.approach}”. Check the id.")
        return budget
