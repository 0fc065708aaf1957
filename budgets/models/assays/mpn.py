"""The records of a most probable number method."""

from django.db import models

from budgets.models.assay import AssayRow, AssaySetup
from budgets.models.parts import check_part
from labmu.metrology.assays.mpn import MpnReading, MpnSettings

DESIGNS = [
    ("5-tube", "5 tubes each of 10, 1 and 0.1"),
    ("3-tube", "3 tubes each of 10, 1 and 0.1"),
    ("3-tube-food", "3 tubes each of 0.1, 0.01 and 0.001"),
    ("10-tube", "10 tubes of 10"),
    ("51-well", "Tray of 51 wells (100 mL)"),
    ("97-well", "Tray of 49 large and 48 small wells (100 mL)"),
    ("own", "Our own"),
]
AMOUNT_UNITS = [("mL", "mL"), ("g", "g")]
OWN_DESIGN = "Only with “Our own”. Tubes × amount of sample in each: 1 x 50; 5 x 10; 5 x 1."


class MpnSetup(AssaySetup):
    design = models.CharField(
        max_length=20, choices=DESIGNS, default="5-tube", help_text="The amounts are mL or g of sample."
    )
    own_design = models.CharField("our own design", max_length=500, blank=True, help_text=OWN_DESIGN)
    amount_unit = models.CharField("sample measured in", max_length=2, choices=AMOUNT_UNITS, default="mL")
    per = models.FloatField("results per", default=100, help_text="100 for MPN/100 mL, 1 for MPN/g.")
    unusual = models.CharField(
        "unusual combinations",
        max_length=20,
        default="category-3",
        choices=[
            ("category-3", "Category 3: rarity under 0.01"),
            ("categories-2-and-3", "Categories 2 and 3: rarity under 0.05"),
        ],
        help_text=(
            "Rarity is the probability of a combination of tubes, divided by that of the most probable one."
        ),
    )

    class Meta:
        verbose_name = "MPN set-up"

    def clean(self) -> None:
        check_part(MpnSettings, self.as_part())


class MpnRow(AssayRow):
    sample = models.CharField(max_length=200, blank=True)
    positive = models.CharField(max_length=200)
    dilution_factor = models.FloatField(default=1)

    class Meta(AssayRow.Meta):
        verbose_name = "MPN result"

    def clean(self) -> None:
        check_part(MpnReading, self.as_part())
