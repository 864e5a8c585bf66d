"""Who is asking. Each route takes one of the five types at the end, and so says whom it serves."""

import hmac
from dataclasses import dataclass, field, replace
from typing import Annotated

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData

from ...domain.accounts import Caller, Role, User
from ...domain.core.message import say
from ...domain.core.objections import Refusal, refuse
from ...projections.session import Session
from ...projections.translator import Translator
from ...workflows.ports.accounts import Accounts
from ..i18n import Words
from . import cookies
from .denial import Denied
from .language import PageWords, is_api, language_of
from .site import site_of

READING = ("GET", "HEAD", "OPTIONS")
MOST_FIELDS, MOST_FILES = 10_000, 50
_FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")


@dataclass(frozen=True)
class Guest:
    request: Request
    user: User | None
    session: Session
    """This request's own, which signs with the user's name."""
    csrf: str
    form: FormData = field(default_factory=FormData)

    @property
    def words(self) -> Translator:
        return self.session.words

    @property
    def language(self) -> str:
        return self.words.language

    @property
    def accounts(self) -> Accounts:
        return site_of(self.request).accounts

    @property
    def caller(self) -> Caller:
        client, token = self.request.client, self.user and _bearer(self.request)
        device = token or cookies.device(self.request)
        return Caller(client.host if client else "", device, has_token=bool(token))

    def may(self, role: str) -> bool:
        return self.user is not None and self.user.may(role)

    def typed(self, name: str) -> str:
        """A field of the posted form."""
        value = self.form.get(name)
        return value if isinstance(value, str) else ""


@dataclass(frozen=True)
class Visit(Guest):
    user: User

    def confirm(self, password: str) -> None:
        """Raises a `Refusal` unless it is this user's password. Wrong ones are counted."""
        if not password:
            raise refuse("account.password-again", "password")
        now = site_of(self.request).now()
        self.accounts.attempts.check(self.user.name, password, self.caller, now)


def _bearer(request: Request) -> str | None:
    """A proxy may ask for a password of its own, so other schemes are passed over."""
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token.strip() if is_api(request) and scheme.lower() == "bearer" else None


def guest_of(request: Request, user: User | None, secret: str = "") -> Guest:
    """`secret` is that of the user's session."""
    shared, api = site_of(request).session, is_api(request)
    session = replace(
        shared,
        by=user.name if user else shared.by,
        signed_in=user is not None,
        reviews=user is not None and user.may(Role.REVIEWER),
        administers=user is not None and user.may(Role.ADMINISTRATOR),
        channel="api" if api else "web",
        words=(Words if api else PageWords)(language_of(request, user), shared.zone),
    )
    csrf = cookies.csrf_token(secret if user else cookies.device(request))
    return Visit(request, user, session, csrf) if user else Guest(request, None, session, csrf)


def _recognise(request: Request) -> Guest:
    site, token, secret = site_of(request), _bearer(request), cookies.session(request)
    if token is not None:
        user = site.accounts.tokens.user_of(token, site.now())
    else:
        user = site.accounts.sessions.user_of(secret, site.now()) if secret else None
    guest = guest_of(request, user, secret)
    guest.session.adopt_zone()
    return guest


@dataclass(frozen=True)
class Access:
    """No transaction is open across the hop between threads: each is begun and ended in one."""

    role: Role | None

    async def __call__(self, request: Request) -> Guest:
        guest: Guest = await run_in_threadpool(_recognise, request)
        request.state.guest = guest
        if self.role and not guest.user:
            key = "web.sign-in" if _bearer(request) is None else "web.bad-token"
            if request.method not in READING and _has_form(request, _FORMS[:1]):
                request.state.unsent = await request.form(max_fields=MOST_FIELDS)
            raise Denied(401, refuse(key))
        if self.role and not guest.may(self.role):
            raise Denied(403, refuse("web.not-allowed", role=say(f"role.{self.role}")))
        if request.method in READING:
            return guest
        if _has_form(request, _FORMS):
            form = await request.form(max_fields=MOST_FIELDS, max_files=MOST_FILES)
            guest = request.state.guest = replace(guest, form=form)
        if not guest.caller.has_token:
            given = request.headers.get("x-csrf-token") or guest.typed("csrf")
            if not hmac.compare_digest(given.encode("utf-8", "replace"), guest.csrf.encode()):
                request.state.unsent = guest.form if _has_form(request, _FORMS[:1]) else None
                raise Denied(403, _why_stale(request))
        return guest


def _why_stale(request: Request) -> Refusal:
    """A browser keeps no cookie of an https site from a page that it got by plain http."""
    public, given = site_of(request).public_url or "", request.headers
    scheme = given.get("x-forwarded-proto", request.scope["scheme"])
    if public.startswith("https:") and given.get("origin", f"{scheme}:").startswith("http:"):
        return refuse("web.not-https", url=public)
    return refuse("web.stale-form")


def _has_form(request: Request, types: tuple[str, ...]) -> bool:
    posted = request.headers.get("content-type", "").lower()
    return posted.startswith(types) and not is_api(request)


Anyone = Annotated[Guest, Depends(Access(None))]
Auditor = Annotated[Visit, Depends(Access(Role.AUDITOR))]
Technician = Annotated[Visit, Depends(Access(Role.TECHNICIAN))]
Reviewer = Annotated[Visit, Depends(Access(Role.REVIEWER))]
Administrator = Annotated[Visit, Depends(Access(Role.ADMINISTRATOR))]
