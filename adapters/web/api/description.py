"""The OpenAPI description, made from the routes, their bodies and the steps' declarations."""

from collections.abc import Iterator, Mapping
from functools import cache

from fastapi.openapi.utils import get_openapi
from fastapi.routing import APIRoute

from ....workflows.engine.registry import MODULES
from ...i18n import Words
from ..access import access_of, needs
from . import routers, schemas, shapes
from .answers import PREFIX
from .schemas import Schema, ref

REFUSALS = {
    400: "Unreadable, impossible, or not this test's turn (`invalid`)",
    401: "No token or session, or one that has ended",
    403: "Not for this role; a wrong password, CSRF token or origin",
    404: "No such test or instrument",
    409: "The test has changed since the version expected (`conflict`)",
    413: "The body is too large",
    422: "Against a clause; send it again with `deviation` (`out-of-standard`)",
    429: "Too many wrong passwords",
    503: "The store failed (`failed`)",
}
_SCHEME = {"type": "http", "scheme": "bearer", "description": "A token from My account."}


@cache
def description(version: str) -> Schema:
    routes = [
        route
        for router in routers()
        for route in router.routes
        if isinstance(route, APIRoute) and route.path.startswith(f"{PREFIX}/")
    ]
    whole = get_openapi(title="soillab", version=version, routes=routes)
    forms = schemas.forms(Words("en"))
    named = schemas.answers() | forms
    for route in routes:
        for verb in route.methods or ():
            _complete(whole["paths"][route.path][verb.lower()], route, verb, named, forms)
    health = {
        str(status): _answer(said, "Health") for status, said in ((200, "Well"), (503, "Ill"))
    }
    about = "Whether the store can be read and the timers run. Open to all."
    whole["paths"]["/healthz"] = {
        "get": {"tags": ["Laboratory"], "description": about, "security": [], "responses": health}
    }
    components = {"schemas": named, "securitySchemes": {"token": _SCHEME}}
    return whole | {"components": components, "security": [{"token": []}]}


def _complete(
    operation: Schema,
    route: APIRoute,
    verb: str,
    named: dict[str, Schema],
    forms: Mapping[str, Schema],
) -> None:
    shape = next((reader.shape for reader in needs(route.dependant, shapes.BodyOf)), None)
    operation["operationId"], operation["x-role"] = route.name, str(access_of(route).role)
    operation["responses"].pop("422", None)
    for status in _statuses(verb, shape):
        operation["responses"][str(status)] = _answer(REFUSALS[status], "Error")
    for parameter in operation.get("parameters", ()):
        # An absent parameter is not a null one.
        options = parameter["schema"].pop("anyOf", [{}])
        parameter["schema"] |= options[0]
    if shape:
        for each in (shape, shapes.Trial):
            named.setdefault(f"{each.__name__}Request", _request(each, forms))
        schema = ref(f"{shape.__name__}Request")
        required = any(field.is_required() for field in shape.model_fields.values())
        content = {"application/json": {"schema": schema}}
        operation["requestBody"] = {"required": required, "content": content}


def _statuses(verb: str, shape: type[shapes.Shape] | None) -> Iterator[int]:
    yield from (400, 401, 403, 404, 503)
    if verb != "GET":
        yield from (413, 422)
    if shape and issubclass(shape, shapes.Change):
        yield 409
    if shape is shapes.Approval:
        yield 429


def _answer(said: str, schema: str) -> Schema:
    return {"description": said, "content": {"application/json": {"schema": ref(schema)}}}


def _request(shape: type[shapes.Shape], forms: Mapping[str, Schema]) -> Schema:
    """`fields` follows the form that `method` or `step` names."""
    schema = shape.model_json_schema(ref_template="#/components/schemas/{model}Request")
    schema.pop("$defs", None)
    steps = [(name, *name.split(".")) for name in forms if "." in name]
    if shape is shapes.Start:
        schema["anyOf"] = [_case("method", name, f"{name}.start") for name in MODULES]
    elif issubclass(shape, shapes.Trial):
        schema["anyOf"] = [_case("step", step, name) for name, _, step in steps if step != "start"]
    elif shape in (shapes.NewInstrument, shapes.CardEntry):
        schema["properties"]["fields"] = ref("CardFields")
    elif shape is shapes.SettingsChange:
        schema["properties"]["settings"] = ref("SettingsFields")
    return schema


def _case(key: str, value: str, form: str) -> Schema:
    return {"properties": {key: {"const": value}, "fields": ref(form)}}
