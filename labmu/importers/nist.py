"""Importing the NIST Uncertainty Machine's configuration file."""

import re
from itertools import combinations

from labmu.importers.draft import Data, Draft, about, number
from labmu.importers.expressions import NAME, respell
from labmu.importers.imported import Imported
from labmu.importers.nist_distributions import estimate_of
from labmu.refusal import Refusal

_SETTINGS = ("version", "seed", "nbVar", "nbReal", "symmetrical", "correlation", "correlationValue")
_LEFTWARDS = re.compile(rf"({NAME})\s*(?:<<?-|=(?!=))(.*)")
_RIGHTWARDS = re.compile(rf"(.*)->\s*({NAME})")


def read_nist(text: str) -> Imported:
    draft = Draft("a NIST Uncertainty Machine file")
    settings, expressions = _lines(text)
    names = _inputs(settings, draft)
    if not expressions:
        raise Refusal("", "The file has no expression line. Save it again with its output quantity.")
    steps: dict[str, str] = {}
    for index, expression in enumerate(expressions, 1):
        steps |= names  # each output starts from the inputs as they were drawn
        with about(f"The expression “{expression[:80]}”"):
            _output(expression, f"y{index}" if len(expressions) > 1 else "y", steps, draft)
    if settings.get("correlation", "").lower() == "true":
        _correlations(settings.get("correlationValue", ""), list(names.values()), draft)
    return draft.finish(monte_carlo=_simulation(settings, draft))


def _lines(text: str) -> tuple[dict[str, str], list[str]]:
    settings: dict[str, str] = {}
    expressions = []
    for place, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        if not (match := re.fullmatch(r"(\w+)\s*[=;](.*)", line)):
            raise Refusal("", f"Line {place}, “{line[:60]}”, is not of the form key=value. Correct it.")
        key, value = match[1], match[2].strip()
        if key == "expression":
            expressions.append(value)
        elif key in settings:
            raise Refusal("", f"“{key}” appears twice. Keep one of them.")
        else:
            settings[key] = value
    return settings, expressions


def _inputs(settings: dict[str, str], draft: Draft) -> dict[str, str]:
    keys = sorted(
        (key for key in settings if re.fullmatch(r"variable[0-9]{1,6}", key)), key=lambda k: int(k[8:])
    )
    if "nbVar" in settings and number(settings["nbVar"], "nbVar") != len(keys):
        raise Refusal(
            "", f"nbVar is {settings['nbVar']}, but there are {len(keys)} variables. Save it again."
        )
    names: dict[str, str] = {}
    for key in keys:
        name, _, distribution = map(str.strip, settings.pop(key).partition(";"))
        with about(f"The input “{name[:60]}”"):
            if name in names:
                raise Refusal("", "This name appears twice. Give each input a name of its own.")
            names[name] = draft.renamed(name)
            draft.inputs.append({"name": names[name]} | estimate_of(names[name], distribution, draft))
    return names


def _output(expression: str, unnamed: str, names: dict[str, str], draft: Draft) -> None:
    """Translate one output's expression.

    R may assign to a name again; here each assignment gets a name of its own.
    """
    code = expression.partition("#")[0].strip()
    code = code[1:-1] if code.startswith("{") and code.endswith("}") else code
    statements = [statement.strip() for statement in code.split(";") if statement.strip()]
    if not statements:
        raise Refusal("", "The expression is empty. Enter the output quantity.")
    for place, statement in enumerate(statements, 1):
        target, formula = _assignment(statement)
        if not target and place < len(statements):
            draft.note(f"“{statement[:60]}” assigns nothing, and was ignored.")
            continue
        result = respell(formula, names)
        if target or not any(equation.startswith(f"{result} = ") for equation in draft.equations):
            name = draft.renamed(target) if target else draft.new_name(unnamed)
            draft.equations.append(f"{name} = {result}")
            result = names[target] = name
    draft.outputs.append({"name": result})


def _assignment(statement: str) -> tuple[str, str]:
    if match := _LEFTWARDS.fullmatch(statement):
        return match[1], match[2]
    if match := _RIGHTWARDS.fullmatch(statement):
        return match[2], match[1]
    return "", statement


def _correlations(line: str, names: list[str], draft: Draft) -> None:
    values = [number(text, "A correlation") for text in line.rstrip("; ").split(";") if line]
    pairs = list(combinations(names, 2))
    if len(values) != len(pairs):
        raise Refusal(
            "",
            f"correlationValue has {len(values)} values, and {len(names)} inputs need {len(pairs)}. "
            "Give the upper triangle by rows.",
        )
    draft.correlations = [{"between": list(p), "r": r} for p, r in zip(pairs, values, strict=True) if r]
    if draft.correlations:
        draft.note("Each correlation is taken as Pearson’s r of the two inputs, not as a copula’s parameter.")


def _simulation(settings: dict[str, str], draft: Draft) -> Data | None:
    others = {key: f"{key}={value}"[:60] for key, value in settings.items() if key not in _SETTINGS}
    if others:
        draft.note(f"Not imported: {', '.join(others.values())}.")
    if settings.get("symmetrical", "").lower() == "true":
        draft.note("symmetrical=true was ignored: the intervals are not made symmetric about the mean.")
    copula = " ".join(line for line in others.values() if "copula" in line.lower())
    if draft.correlations and copula and not re.search("(?i)gauss|normal", copula):
        draft.note(f"The simulation was not imported: LabMU has only the Gaussian copula, not {copula}.")
        return None
    keys = {"nbReal": "trials", "seed": "seed"}
    return {ours: number(settings[key], key) for key, ours in keys.items() if settings.get(key)} or None
