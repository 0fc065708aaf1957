"""The kinds of component. To add one, write its class in a file here and enter it in `Kind`.

docs/extending.md lists the other steps.
"""

import inspect
from collections.abc import Mapping
from typing import Annotated, Any, get_args

from pydantic import BeforeValidator, Field, ValidationError

from labmu.metrology.messages import refusal_from, shown
from labmu.metrology.schema import did_you_mean
from labmu.metrology.top_down.component import BaseComponent
from labmu.metrology.top_down.kinds.anova import Anova
from labmu.metrology.top_down.kinds.control import Control
from labmu.metrology.top_down.kinds.materials import ReferenceMaterials
from labmu.metrology.top_down.kinds.proficiency import ProficiencyTests, PTReproducibility
from labmu.metrology.top_down.kinds.recovery import Recovery
from labmu.metrology.top_down.kinds.replicates import DuplicateRanges, Replicates
from labmu.metrology.top_down.kinds.stated import Stated
from labmu.metrology.top_down.kinds.study import CollaborativeStudy
from labmu.refusal import Refusal

Kind = (
    Control
    | Replicates
    | DuplicateRanges
    | Anova
    | ReferenceMaterials
    | ProficiencyTests
    | Recovery
    | PTReproducibility
    | CollaborativeStudy
    | Stated
)
KINDS: dict[str, type[BaseComponent]] = {
    get_args(kind.model_fields["kind"].annotation)[0]: kind for kind in get_args(Kind)
}


def require_complete(kind: type) -> None:
    """Fails if the class lacks an abstract method, or a constant that one of its bases declares."""
    constants = {name for base in kind.__mro__ for name in inspect.get_annotations(base) if name.isupper()}
    constants -= set(getattr(kind, "model_fields", ()))
    missing = [*getattr(kind, "__abstractmethods__", ()), *(c for c in constants if not hasattr(kind, c))]
    if missing:
        raise TypeError(f"{kind.__name__} lacks {', '.join(sorted(missing))}.")


for _kind in KINDS.values():
    require_complete(_kind)


def _of_its_kind(data: Any) -> BaseComponent:
    """Pydantic's own choice would put the kind into the path of every refusal."""
    if isinstance(data, BaseComponent):
        return data
    if not isinstance(data, Mapping):
        raise Refusal("", f"A component is a set of keys and values, not {shown(data)}.")
    kind = data.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        hint = did_you_mean(str(kind), KINDS) or f" The kinds are {', '.join(KINDS)}."
        raise Refusal("kind", f"A component needs a known kind, and this is {shown(kind)}.{hint}")
    try:
        return KINDS[kind].model_validate(data)
    except ValidationError as error:
        raise refusal_from(error) from None


AnyComponent = Annotated[Kind, Field(discriminator="kind"), BeforeValidator(_of_its_kind)]
