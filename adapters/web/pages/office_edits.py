"""Forms that are opened with stored values. Only what the user has changed is stored."""

from collections.abc import Mapping, Sequence

from pydantic_core import to_jsonable_python

from ....domain.core.forms import Form
from ....domain.core.objections import Refusal, refuse
from ....projections.models.tests import FieldView
from ..visit import Visit
from .office import FormError
from .showing import for_input


def opened(
    visit: Visit,
    fields: Sequence[FieldView],
    stored: Mapping[str, object],
    sent: Mapping[str, str],
    trouble: FormError | None,
) -> dict[str, dict[str, str]]:
    """What each control holds, and what it `was`. After a refusal, the user's own edits are kept.

    An edit goes on from the value that its user saw, until they have been told of a newer one.
    """
    was = {f["name"]: for_input(visit.words, f, stored.get(f["name"])) for f in fields}
    seen = {name: visit.typed(f"was-{name}") for name in sent if f"was-{name}" in visit.form}
    edited = {name: value for name, value in sent.items() if value != seen.get(name)}
    told = trouble.field if trouble and trouble.status == 409 else None
    untold = {name: seen[name] for name in edited if name in seen and name != told}
    return {"typed": was | edited, "was": was | untold}


def edits(
    visit: Visit,
    form: type[Form],
    fields: Sequence[FieldView],
    typed: Mapping[str, str],
    stored: Mapping[str, object],
) -> dict[str, object]:
    """The page sends each value that it showed as `was-<name>`, so a stale tab is found out."""
    here, changed = visit.session.here, {}

    def read(name: str, text: str) -> object:
        return to_jsonable_python(form.read_some({name: text}, here))[name]

    for field in fields:
        name = field["name"]
        now = read(name, for_input(visit.words, field, stored.get(name)))
        was = read(name, visit.typed(f"was-{name}")) if f"was-{name}" in visit.form else now
        if (value := read(name, typed[name])) in (was, now):
            continue
        if was != now:
            present = for_input(visit.words, field, stored.get(name)) or "—"
            stale = refuse("office.changed-meanwhile", name, label=field["label"], now=present)
            raise Refusal("conflict", *stale.objections)
        changed[name] = value if value is None else typed[name]
    return dict(changed)
