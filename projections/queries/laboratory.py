"""The laboratory's settings and users."""

from dataclasses import asdict

from ...domain.accounts import User
from ...workflows.settings import details_of, logo_of, settings_of
from ..models.laboratory import SettingsView, TokenView, UserView
from ..plain import plain
from ..session import Session


def get_settings(session: Session) -> SettingsView:
    forms = settings_of(session.store), details_of(session.store)
    values = {name: v for form in forms for name, v in form.model_dump(mode="json").items()}
    return {"settings": values | {"logo": logo_of(session.store) is not None}}


def user_view(user: User) -> UserView:
    return {"name": user.name, "role": user.role.value, "disabled": user.disabled}


def list_tokens(session: Session, user: User | None = None) -> list[TokenView]:
    """Without a user, everyone's."""
    return [plain(asdict(each), session.zone) for each in session.store.accounts.tokens.of(user)]
