"""Made-up top-down documents with every kind of component."""

from labmu.metrology import parse_document

VALUES = [9.7, 10.4, 10.1, 9.5, 10.6]
GROUPS = [[9.7, 10.4], [12.1, 11.5], [8.2, 8.8], [10.0, 10.9]]
CRM = {"name": "CRM", "certified": 10.8, "U": 0.3, "k": 2, "values": VALUES}
SUMMARISED = {"certified": 20, "u": 0.2, "mean": 20.9, "s": 0.5, "n": 8}
PT = [
    {"result": 9.1, "assigned": 10, "s_R": 0.9, "participants": 20, "robust": True},
    {"result": 21.5, "assigned": 20, "s_R": 1.6, "participants": 12},
]
COMPONENTS = [
    {"kind": "control", "values": VALUES},
    {"kind": "control", "values": [-x for x in VALUES]},
    {"kind": "replicates", "groups": GROUPS, "between_batch": 0.05},
    {"kind": "replicates", "groups": GROUPS, "relative_to": "overall"},
    {"kind": "duplicate-ranges", "groups": GROUPS},
    {"kind": "duplicate-ranges", "groups": [*GROUPS, VALUES]},
    {"kind": "anova", "groups": [*GROUPS, VALUES]},
    {"kind": "anova", "groups": [[1, 3], [1.1, 3]], "group_size": 2},
    {"kind": "reference-materials", "materials": [CRM]},
    {"kind": "reference-materials", "materials": [CRM, SUMMARISED]},
    {"kind": "proficiency-tests", "results": PT},
    {"kind": "pt-reproducibility", "results": PT},
    {"kind": "recovery", "recoveries": [0.91, 0.97, 1.02], "u_spike": 0.01},
    {"kind": "collaborative-study", "s_R": 0.8},
    {"kind": "collaborative-study", "s_R": 0.02, "s_r": 0.01, "u_trueness": 0.01, "materials": [CRM]},
    {"kind": "stated", "u": 0.02, "basis": "absolute"},
    {"kind": "stated", "U": 0.04, "k": 2},
    {"kind": "stated", "half_width": 0.1, "distribution": "triangular", "of": 50},
    {"kind": "stated", "resolution": 0.01},
]


def top_down(components=COMPONENTS, basis="absolute", part=(), **keys):
    ranges = [{"basis": basis, "level": 10, "components": components, **dict(part)}]
    return parse_document(
        {"format": "labmu-budget/1", "approach": "top-down", "unit": "mg/L", "ranges": ranges, **keys}
    )
