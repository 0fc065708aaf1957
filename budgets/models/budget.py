"""A budget's draft, with the settings that all approaches share."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from budgets.models.method import Method
from budgets.models.parts import check_part, stated
from labmu.audit.record import Record
from labmu.metrology.approaches import APPROACHES
from labmu.metrology.coverage import Coverage
from labmu.metrology.model.monte_carlo.settings import MonteCarlo
from labmu.metrology.top_down.document import LARGEST_DEFAULT


class Approach(models.TextChoices):
    MODEL = "model", "Measurement model"
    TOP_DOWN = "top-down", "Top-down, from QC data"
    ISO_19036 = "iso-19036", "Counts on the log scale (ISO 19036)"
    MPN = "mpn", "Most probable number"
    QUALITATIVE = "qualitative", "Presence or absence"
    DOSE_RESPONSE = "dose-response", "LCx, ECx or ICx"
    ISO_8192 = "iso-8192", "Respiration inhibition (ISO 8192)"
    CLOSED_BOTTLE = "closed-bottle", "Closed bottle test (ISO 10707) or DOC removal"


_APPROACH_WITH = dict.fromkeys(("equations", "inputs", "scenarios", "targets"), Approach.MODEL)
_APPROACH_WITH |= dict.fromkeys(("ranges", "sources of uncertainty", "a default U"), Approach.TOP_DOWN)


class Basis(models.TextChoices):
    ABSOLUTE = "absolute", "Absolute: the same ± at every level"
    RELATIVE = "relative", "Relative: a per cent of the result"


class Discipline(models.TextChoices):
    COUNTS = "colony-counts", "Colony counts"
    TOXICITY = "toxicity", "Toxicity tests"


class CountDesign(models.TextChoices):
    DUPLICATES = "duplicates", "Duplicates of routine samples"
    AMONG = "among-analysts", "Method 1: all analysts filter one sample, and all count one filter"
    PAIRS = "analyst-pairs", "Method 2: duplicates by two analysts, in rotating pairs"


class Budget(Record):
    """The draft of an uncertainty budget. It may be unfinished; its document may not."""

    class Units(models.TextChoices):
        LABELS = "labels", "Only show them: my equations carry their own factors"
        CONVERT = "convert", "Check and convert them"

    title = models.CharField(max_length=300)
    description = models.TextField(blank=True)
    method = models.ForeignKey(
        Method, null=True, blank=True, on_delete=models.PROTECT, related_name="budgets"
    )
    approach = models.CharField(max_length=30, choices=Approach, default=Approach.MODEL)
    k = models.FloatField("coverage factor k", null=True, blank=True, default=2.0)
    probability = models.FloatField("coverage probability", null=True, blank=True)

    equations = models.TextField(blank=True, help_text="One on each line.")
    units = models.CharField(max_length=10, choices=Units, default=Units.LABELS)
    second_order = models.BooleanField("add second-order terms", default=False)
    monte_carlo = models.BooleanField("check by Monte Carlo", default=False)
    trials = models.PositiveIntegerField(
        null=True,
        blank=True,
        default=1_000_000,
        help_text="Leave it empty to run until the figures have settled.",
    )
    most_trials = models.PositiveIntegerField(
        null=True, blank=True, help_text="Where a run stops if it has not settled. Used when trials is empty."
    )
    seed = models.PositiveBigIntegerField(null=True, blank=True)
    digits = models.PositiveSmallIntegerField("significant digits of u", default=2)

    unit = models.CharField(
        max_length=100, blank=True, help_text="The unit of the results of a top-down budget."
    )
    dof_from_precision = models.BooleanField(
        "take k from the precision data alone",
        default=False,
        help_text="Where k comes from Student’s t (CALA P19-02, 6.4).",
    )
    smooth = models.BooleanField(
        "fit one smooth curve through the ranges", default=False, help_text="u(x) = √(s₀² + (s₁x)²)"
    )
    target = models.FloatField(
        "target U",
        null=True,
        blank=True,
        help_text="The largest expanded uncertainty that is fit for the purpose.",
    )
    target_basis = models.CharField(max_length=10, choices=Basis, default=Basis.RELATIVE)
    default_U = models.FloatField(
        "default U",
        null=True,
        blank=True,
        help_text="As a fraction of the result. It is reported wherever the budget’s own U is lower.",
    )
    bias_corrected = models.BooleanField("results are corrected for bias", null=True, blank=True)
    bias_reason = models.TextField("why", blank=True)
    discipline = models.CharField(
        max_length=20, choices=Discipline, blank=True, help_text="Empty for chemistry."
    )
    count_design = models.CharField("the counts are", max_length=20, choices=CountDesign, blank=True)
    organisms = models.PositiveIntegerField(
        "organisms behind one result",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(10**9)],
        help_text="For a per cent of the organisms, such as mortality: 30 for three vessels of 10.",
    )

    class Meta:
        ordering = ["title", "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("budget", args=[self.pk])

    def clean(self) -> None:
        check_part(Coverage, self.coverage_part(), whole="k")
        check_part(MonteCarlo, self.monte_carlo_part())
        if self.equations:
            self.check_has("equations", field="equations")
        if self.target is not None and self.target <= 0:
            raise ValidationError({"target": "A target is above 0. Leave it empty to have none."})
        if self.default_U is not None:
            self.check_has("a default U", field="default_U")
            if not 0 < self.default_U <= LARGEST_DEFAULT:
                raise ValidationError({"default_U": "Give a default U above 0 and up to 200 %, or none."})
        if self.discipline and self.approach != Approach.TOP_DOWN:
            raise ValidationError({"discipline": "Only a top-down budget has this setting. Leave it empty."})
        if self.count_design and not self.is_of_counts:
            raise ValidationError(
                {"count_design": "Only a budget for colony counts has this setting. Leave it empty."}
            )
        if self.organisms and self.is_of_counts:
            raise ValidationError(
                {"organisms": "Only a budget for a toxicity test has this setting. Leave it empty."}
            )

    @property
    def is_of_counts(self) -> bool:
        return self.discipline == Discipline.COUNTS

    def check_has(self, parts: str, field: str = "budget") -> None:
        """Refuse parts that belong to another approach. `parts` is a key of `_APPROACH_WITH`."""
        if self.approach != (own := _APPROACH_WITH[parts]):
            message = f"Only a {own} budget has {parts}, and “{self}” is not one."
            raise ValidationError({field: f"{message} Leave them out, or choose another budget."})

    @property
    def has_a_value(self) -> bool:
        """Whether its result is a value with a u, and not only an uncertainty for other results."""
        return self.approach != Approach.TOP_DOWN

    @property
    def can_be_simulated(self) -> bool:
        return "monte_carlo" in APPROACHES[self.approach].document.model_fields

    def equation_lines(self) -> list[str]:
        return [line.strip() for line in self.equations.splitlines() if line.strip()]

    def coverage_part(self) -> dict[str, Any]:
        return stated(k=self.k, probability=self.probability)

    def monte_carlo_part(self) -> dict[str, Any]:
        adaptive = {"trials": "adaptive", "most_trials": self.most_trials}
        trials = adaptive if self.trials is None else {"trials": self.trials}
        return stated(**trials, seed=self.seed, digits=self.digits)
