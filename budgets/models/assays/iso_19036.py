"""The records of counts on the log₁₀ scale."""

from django.db import models

from budgets.models.assay import AssayRow, AssaySetup
from budgets.models.assays.mpn import AMOUNT_UNITS, DESIGNS, OWN_DESIGN
from budgets.models.parts import check_part
from labmu.metrology.assays.iso_19036.document import CountedPortion, Iso19036Settings


class LogCountSetup(AssaySetup):
    amount_unit = models.CharField("sample measured in", max_length=2, choices=AMOUNT_UNITS, default="g")
    per = models.FloatField("results per", default=1, help_text="1 for CFU/g, 100 for CFU/100 mL.")
    volume = models.FloatField("volume on a plate (mL)", default=1, help_text="0.1 for most spread plates.")
    most_colonies = models.IntegerField(
        "most colonies on a plate", default=300, help_text="TNTC means more than this."
    )
    fewest_colonies = models.IntegerField(
        "fewest colonies in a duplicate",
        default=30,
        help_text="On all plates of a portion. Fewer are left out.",
    )
    u_technical = models.FloatField(
        "stated technical uncertainty (log₁₀)",
        null=True,
        blank=True,
        help_text="Leave it empty to work it out from your duplicates.",
    )
    u_matrix = models.FloatField(
        "stated matrix uncertainty (log₁₀)",
        default=0.1,
        help_text="0.1 for liquids and well-mixed samples. Pasted matrix portions take its place.",
    )
    corrected = models.BooleanField(
        "correct for the Poisson and matrix terms",
        default=False,
        help_text=(
            "Duplicates already include these terms. Without the correction they count twice, "
            "which makes U larger."
        ),
    )
    u_matrix_in_duplicates = models.FloatField(
        "matrix uncertainty of the duplicates (log₁₀)",
        default=0.1,
        help_text="Only for that correction: 0.1 for homogenised samples, 0 for spiked suspensions.",
    )
    drop_below_fifth = models.BooleanField("drop terms under a fifth of the largest", default=False)
    design = models.CharField(
        "MPN design",
        max_length=20,
        choices=DESIGNS,
        default="3-tube-food",
        help_text="Only if you count tubes.",
    )
    own_design = models.CharField("our own design", max_length=500, blank=True, help_text=OWN_DESIGN)

    class Meta:
        verbose_name = "ISO 19036 set-up"

    def clean(self) -> None:
        check_part(Iso19036Settings, self.as_part())


class PortionRow(AssayRow):
    sample = models.CharField(max_length=200)
    portion = models.CharField(max_length=50, blank=True)
    dilution = models.CharField(max_length=30)
    colonies = models.CharField(max_length=100, blank=True)
    next_colonies = models.CharField("colonies at next dilution", max_length=100, blank=True)
    tested = models.IntegerField(null=True, blank=True)
    confirmed = models.IntegerField(null=True, blank=True)
    positive = models.CharField("positive tubes", max_length=200, blank=True)

    class Meta(AssayRow.Meta):
        abstract = True

    def clean(self) -> None:
        check_part(CountedPortion, self.as_part())


class DuplicatePortion(PortionRow):
    pass


class MatrixPortion(PortionRow):
    pass


class SamplePortion(PortionRow):
    pass
