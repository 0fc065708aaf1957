"""Short ways to write top-down documents. Data are made up unless a source is named."""

from labmu.metrology import evaluate, parse_document

# CALA P19-02, A1.7
DICHLOROETHANE = [0.71, 0.68, 0.72, 0.81, 0.77, 0.68, 0.73, 0.82, 0.69, 0.71]
STEADY = [10.1, 9.9, 10.2, 9.8, 10.0, 9.8, 10.2, 9.9, 10.1, 10.0, 10.0] * 2


def document(*ranges, **keys):
    return {"format": "labmu-budget/1", "approach": "top-down", "ranges": list(ranges), **keys}


def span(*components, basis="absolute", start=None, **keys):
    return {"basis": basis, "from": start, "components": list(components), **keys}


def run(*ranges, **keys):
    return evaluate(parse_document(document(*ranges, **keys)))


def one(component, basis="absolute", **keys):
    return run(span(component, basis=basis), **keys).ranges[0].components[0]


def control(values=STEADY, **keys):
    return {"kind": "control", "values": values, **keys}


def grouped(groups, kind="replicates", **keys):
    return {"kind": kind, "groups": groups, **keys}


def stated(u, role="other", **keys):
    return {"kind": "stated", "u": u, "role": role, **keys}


def materials(*entries, kind="reference-materials", **keys):
    return {"kind": kind, "materials": list(entries), **keys}


def material(values=STEADY, certified=10, u=0.1, **keys):
    return {"values": values, "certified": certified, "u": u, **keys}


def pt(*pairs, kind="proficiency-tests", **keys):
    return {"kind": kind, "results": [{"result": r, "assigned": a, **keys} for r, a in pairs]}


def recovery(recoveries, **keys):
    return {"kind": "recovery", "recoveries": recoveries, **keys}
