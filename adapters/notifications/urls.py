"""Which addresses are taken, and how a channel is shown without its secret.

No refusal here repeats what was typed.
"""

from typing import Any
from urllib.parse import urlsplit

from ...domain.core.objections import refuse
from .causes import overheard

MAIL, TELEGRAM, WEBHOOK = ("mailto", "mailtos"), ("tgram",), ("json", "jsons", "form", "forms")
SCHEMES = (*TELEGRAM, *MAIL, *WEBHOOK)
OPTIONS = (
    *("to", "from", "name", "cc", "bcc", "reply", "smtp", "mode", "user", "pass", "password"),
    *("verify", "method", "topic", "thread", "silent"),
)
"""Others would read local files (`template`, `pgpprv`) or change how text is read (`format`)."""
LONGEST_URL = 2000
TLS_PORT = 465
"""It expects TLS from the first byte (RFC 8314), where Apprise would begin with STARTTLS."""


def service(url: str) -> Any:
    """Apprise's sender for that address. Nothing is sent, and no name is looked up."""
    scheme = url.partition("://")[0].lower()
    if scheme not in SCHEMES or "://" not in url:
        raise refuse("notify.scheme", "url", schemes=tuple(f"{each}://" for each in SCHEMES))
    if len(url) > LONGEST_URL or not url.isprintable() or " " in url:
        raise refuse("notify.url-characters", "url", longest=LONGEST_URL)
    from apprise import Apprise, AppriseAsset
    from apprise.plugins import url_to_dict

    asset = AppriseAsset(http_redirects=False, interpret_emojis=False, interpret_escapes=False)
    with overheard():
        try:
            if scheme not in TELEGRAM:
                # A bare / or # in a password would turn the rest of it into the host or the path.
                urlsplit(url).port  # noqa: B018
            parsed = url_to_dict(url) or {}  # type: ignore[no-untyped-call]
            options = parsed.get("qsd", {})
            if any(name not in OPTIONS and name[:1] not in "+-:" for name in options):
                raise refuse("notify.option", "url", options=OPTIONS)
            if scheme in MAIL and parsed.get("port") == TLS_PORT and "mode" not in options:
                url += "&mode=ssl" if "?" in url else "?mode=ssl"
            sender = Apprise.instantiate(url, asset=asset)
        except (ValueError, LookupError, TypeError):
            sender = None
    # Without a chat, Apprise would send to whoever wrote to the bot first.
    if sender is None or (scheme not in WEBHOOK and not getattr(sender, "targets", None)):
        kind = "telegram" if scheme in TELEGRAM else "mail" if scheme in MAIL else "webhook"
        raise refuse(f"notify.bad-{kind}", "url")
    return sender


def described(url: str) -> str:
    """Only the host, or Telegram's chats: a path, a query or a user's name may be the secret."""
    sender, scheme = service(url), url.partition("://")[0].lower()
    if scheme in TELEGRAM:
        return f"{scheme}://…/" + "/".join(str(chat) for chat, _ in sender.targets)
    host = sender.smtp_host if scheme in MAIL else sender.host
    return f"{scheme}://{host}" + (f":{sender.port}" if sender.port else "") + "/…"
