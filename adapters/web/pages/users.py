"""One's own account, and the administrator's list of users."""

from collections.abc import Callable

from fastapi import APIRouter, Response

from ....domain.accounts import SHORTEST_PASSWORD, Role
from ....domain.core.objections import Refusal
from ...i18n import languages
from .. import cookies
from ..denial import status_of
from ..rendering import redirect, render
from ..visit import Administrator, Auditor, Visit
from .signing_in import new_password, new_session, with_session

_DONE = ("saved", "added", "password-set", "revoked")
router = APIRouter()


@router.get("/account")
def account(visit: Auditor, done: str = "") -> Response:
    return _account(visit, done=done)


@router.post("/account/language")
def choose_language(visit: Auditor) -> Response:
    chosen = visit.typed("language")
    visit.accounts.users.set_language(visit.user, chosen if chosen in languages() else None)
    response = redirect(visit.typed("next") or "/account?done=saved")
    if chosen not in languages():
        cookies.keep(visit.request, response, "language", "")
    return response


@router.post("/account/password")
def change_password(visit: Auditor) -> Response:
    def change() -> Response:
        visit.confirm(visit.typed("current"))
        user = visit.accounts.users.set_password(
            visit.user.name, new_password(visit), visit.session.metadata()
        )
        return with_session(visit, redirect("/account?done=password-set"), new_session(visit, user))

    return _trying(visit, change, _account)


@router.post("/account/tokens")
def issue_token(visit: Auditor) -> Response:
    """A token outlives the session, so a tablet left signed in is not enough to make one."""

    def issue() -> Response:
        visit.confirm(visit.typed("current"))
        tokens, label = visit.accounts.tokens, visit.typed("label")
        token, secret = tokens.issue(visit.user.name, label, visit.session.metadata())
        return _account(visit, issued={"label": token.label, "token": secret})

    return _trying(visit, issue, _account)


@router.post("/account/tokens/revoke")
def revoke_own_token(visit: Auditor) -> Response:
    visit.accounts.tokens.revoke(visit.typed("token"), visit.session.metadata(), visit.user)
    return redirect("/account?done=revoked")


@router.get("/users")
def users(visit: Administrator, done: str = "") -> Response:
    return _users(visit, done=done)


@router.post("/users")
def add_user(visit: Administrator) -> Response:
    def add() -> Response:
        name, role = visit.typed("name"), visit.typed("role")
        visit.accounts.users.add(name, role, new_password(visit), visit.session.metadata())
        return redirect("/users?done=added")

    return _trying(visit, add, _users)


@router.post("/users/role")
def change_role(visit: Administrator) -> Response:
    def change() -> Response:
        visit.accounts.users.set_role(
            visit.typed("user"), visit.typed("role"), visit.session.metadata()
        )
        return redirect("/account" if _is_self(visit) else "/users?done=saved")

    return _trying(visit, change, _users)


@router.post("/users/access")
def change_access(visit: Administrator) -> Response:
    def change() -> Response:
        disabled = visit.typed("disabled") == "yes"
        visit.accounts.users.set_disabled(visit.typed("user"), disabled, visit.session.metadata())
        return redirect("/users?done=saved")

    return _trying(visit, change, _users)


@router.post("/users/password")
def reset_password(visit: Administrator) -> Response:
    """Asks for the administrator's own, or an open tablet would give away a reviewer's."""

    def reset() -> Response:
        visit.confirm(visit.typed("current"))
        name = visit.typed("user")
        visit.accounts.users.set_password(name, new_password(visit), visit.session.metadata())
        visit.accounts.attempts.forgive_all()
        return redirect("/users?done=password-set")

    return _trying(visit, reset, _users)


@router.post("/users/tokens/revoke")
def revoke_token(visit: Administrator) -> Response:
    visit.accounts.tokens.revoke(visit.typed("token"), visit.session.metadata())
    return redirect("/users?done=revoked")


def _is_self(visit: Visit) -> bool:
    return visit.accounts.users.named(visit.typed("user")).key == visit.user.key


def _trying(
    visit: Visit, change: Callable[[], Response], page: Callable[..., Response]
) -> Response:
    try:
        return change()
    except Refusal as refusal:
        return page(visit, refusal)


def _account(
    visit: Visit,
    refusal: Refusal | None = None,
    done: str = "",
    issued: dict[str, str] | None = None,
) -> Response:
    tokens = visit.accounts.tokens.of(visit.user)
    return _page(visit, "account.html", refusal, done, tokens=tokens, issued=issued)


def _users(visit: Visit, refusal: Refusal | None = None, done: str = "") -> Response:
    everyone, tokens = visit.accounts.users.all(), visit.accounts.tokens.of(None)
    return _page(
        visit, "users.html", refusal, done, users=everyone, tokens=tokens, roles=list(Role)
    )


def _page(
    visit: Visit, template: str, refusal: Refusal | None, done: str, **context: object
) -> Response:
    return render(
        visit,
        template,
        status=status_of(refusal) if refusal else 200,
        refusal=refusal,
        done=visit.words(f"account.{done}") if done in _DONE else None,
        shortest=SHORTEST_PASSWORD,
        **context,
    )
