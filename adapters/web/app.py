"""The application: routes, guards and errors put together."""

import mimetypes
from pathlib import Path

from fastapi import APIRouter, FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.types import ASGIApp, Lifespan

from ...projections.session import Session
from . import api, errors, health, pages
from .access import access_of
from .guard import Guard
from .site import Site


class _Guarded(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        """Outermost, so that the answer to a fault gets the safe headers too."""
        return Guard(super().build_middleware_stack())


def routers() -> list[APIRouter]:
    return [*pages.routers(), *api.routers()]


def create_app(
    session: Session, *, public_url: str | None = None, lifespan: Lifespan[FastAPI] | None = None
) -> FastAPI:
    """The server's clock is the laboratory's."""
    # On Windows the registry may call these plain text, and a browser would refuse them.
    for media_type, extension in (("text/javascript", ".js"), ("text/css", ".css")):
        mimetypes.add_type(media_type, extension)
    app = _Guarded(openapi_url=None, redirect_slashes=False, lifespan=lifespan)
    app.state.site = Site(session, public_url)
    routes = [route for router in routers() for route in router.routes]
    for route in routes:
        access_of(route)
    # Taken as they are: `include_router` would analyse every signature again.
    app.router.routes += [*routes, *health.router.routes]
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    for kind in errors.HANDLED:
        app.add_exception_handler(kind, errors.answer)
    return app
