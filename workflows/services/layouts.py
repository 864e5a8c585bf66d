"""The laboratory's own layouts: what people have pointed at, kept for its next files."""

from ...domain.core.events import LayoutChanged
from ...domain.core.layouts import Pointer
from ...domain.core.objections import refuse
from ..ports import File, Upload
from ..ports.files import Spot
from ..ports.store import UnitOfWork
from .context import Context

LAYOUTS = "layouts"
MOST_POINTERS = 500


def standing(store: UnitOfWork) -> list[LayoutChanged]:
    """Each is known by its version. A later one for the same place replaces it."""
    kept: list[LayoutChanged] = []
    for event in store.events.read(LAYOUTS):
        assert isinstance(event, LayoutChanged)
        kept = [each for each in kept if not each.pointer.same_place(event.pointer)]
        kept += [] if event.forgotten else [event]
    return kept


def pointers_of(store: UnitOfWork) -> list[Pointer]:
    return [event.pointer for event in standing(store)]


def point(context: Context, source: File | Upload, spot: Spot, encoding: str | None) -> None:
    store = context.store
    pointer = context.importers.point_at(source, encoding, pointers_of(store), spot)
    with store.writing():
        if len(known := pointers_of(store)) >= MOST_POINTERS:
            raise refuse("layout.too-many", most=MOST_POINTERS)
        if pointer not in known:
            _append(context, pointer, None)


def forget(context: Context, number: int) -> None:
    with context.store.writing():
        event = next((each for each in standing(context.store) if each.version == number), None)
        if event is None:
            raise refuse("layout.no-such", number=number)
        _append(context, event.pointer, True)


def _append(context: Context, pointer: Pointer, forgotten: bool | None) -> None:
    log = context.store.events
    stamp = context.metadata().stamp(LAYOUTS, log.version(LAYOUTS) + 1)
    log.append(LayoutChanged(**stamp, pointer=pointer, forgotten=forgotten))
