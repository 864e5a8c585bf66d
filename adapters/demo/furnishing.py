"""What the scratch laboratory has besides its tests: a name, instruments and users."""

import secrets
from datetime import timedelta

from ...domain.accounts import Role
from ...projections.session import Session
from ...workflows.services.equipment import add_instrument
from ...workflows.services.settings import change_settings
from . import balance

_INSTRUMENTS = (
    ("B-1", "balance", {"serial": "0001"}),
    ("D-1", "oven", {"serial": "0002"}),
    ("F-1", "mould", {"mass_g": "2140", "volume_cm3": "1000"}),
    ("901", "tin", {"mass_g": "20.15"}),
    ("902", "tin", {"mass_g": "20.52"}),
    ("903", "tin", {"mass_g": "19.87"}),
)


def furnish(session: Session) -> list[dict[str, str]]:
    """Returns the users, each named as their role is, with their passwords."""
    words, today = session.words, session.here.today
    change_settings(
        session, {"lab_name": words("demo.lab-name"), "lab_address": words("demo.lab-address")}
    )
    verified = {"verified_on": str(today), "verified_until": str(today + timedelta(days=364))}
    for name, kind, fields in _INSTRUMENTS:
        add_instrument(session, name, kind, fields if kind == "tin" else fields | verified)
    add_instrument(session, balance.ID, "balance", {"name": words("demo.simulated-balance")})
    users = [
        {"name": words(f"role.{role}"), "role": role.value, "password": _password()}
        for role in Role
    ]
    for user in users:
        session.store.accounts.users.add(
            user["name"], user["role"], user["password"], session.metadata()
        )
    return users


def _password() -> str:
    """No letter twice, and none that is easily misread."""
    return "".join(secrets.SystemRandom().sample("abcdefghjkmnpqrstuvwxyz23456789", 12))
