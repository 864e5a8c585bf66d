"""Every command, under its heading in the help. A command's module loads on first use.

A command is a function of a `Terminal` and of typer's arguments, and may return an exit code.
Its help is the wording `help.<name>`, and that of a parameter `about.<name>/<parameter>` or
`about.<parameter>`. A name may be two words.
"""

from collections.abc import Callable
from importlib import import_module
from typing import TypeAlias

Command: TypeAlias = Callable[..., int | None]

GROUPS = {
    "bench": {
        "demo": "demo:demo",
        "start": "bench:start",
        "next": "bench:next_",
        "run": "bench:run",
        "do": "bench:do",
        "oven": "rounds:oven",
        "dials": "rounds:dials",
        "remind": "timers:remind",
        "watch": "timers:watch",
        "methods": "bench:methods",
    },
    "mending": {
        "correct": "corrections:correct",
        "undo": "corrections:undo",
        "cancel": "corrections:cancel",
        "reopen": "corrections:reopen",
        "note": "corrections:note",
    },
    "reading": {
        "result": "reading:result",
        "explain": "reading:explain",
        "list": "reading:list_",
        "history": "reading:history",
        "replay": "reading:replay",
        "compare": "reading:compare",
        "check": "reading:check",
    },
    "review": {
        "submit": "review:submit",
        "review": "review:review",
        "return": "review:return_",
        "approve": "review:approve",
        "amend": "review:amend",
        "report": "review:report",
    },
    "orders": {
        "order": "orders:list_",
        "order list": "orders:list_",
        "order new": "orders:new",
        "order add": "orders:add",
        "order show": "orders:show",
        "order set": "orders:set_",
        "order sample": "orders:sample",
        "order remove": "orders:remove",
        "order attach": "orders:attach",
        "order detach": "orders:detach",
        "order apply": "orders:apply",
        "week": "orders:week",
        "density": "densities:list_",
        "density list": "densities:list_",
        "density add": "densities:add",
        "density withdraw": "densities:withdraw",
    },
    "equipment": {
        "equipment": "equipment:list_",
        "equipment list": "equipment:list_",
        "equipment show": "equipment:show",
        "equipment add": "equipment:add",
        "equipment set": "equipment:set_",
        "equipment withdraw": "equipment:withdraw",
        "equipment read": "equipment:read",
        "equipment ports": "equipment:ports",
        "equipment calibrate": "equipment:calibrate",
        "equipment affected": "equipment:affected",
    },
    "notify": {
        "notify": "notify:list_",
        "notify list": "notify:list_",
        "notify add": "notify:add",
        "notify remove": "notify:remove",
        "notify test": "notify:test",
        "notify set": "notify:set_",
        "notify deliveries": "notify:deliveries",
        "notify retry": "notify:retry",
    },
    "files": {
        "import": "files:import_",
        "export": "files:export",
        "curve": "files:curve",
        "template": "files:template",
        "layout": "layouts:list_",
        "layout list": "layouts:list_",
        "layout add": "layouts:add",
        "layout forget": "layouts:forget",
    },
    "server": {
        "serve": "serving:serve",
        "user": "users:list_",
        "user list": "users:list_",
        "user add": "users:add",
        "user password": "users:password",
        "user role": "users:role",
        "user disable": "users:disable",
        "user enable": "users:enable",
        "user token": "users:token",
        "user tokens": "users:tokens",
        "user revoke": "users:revoke",
    },
    "store": {
        "settings": "store:settings",
        "verify": "store:verify",
        "rebuild": "store:rebuild",
        "backup": "backups:backup",
        "restore": "backups:restore",
        "numbers": "backups:numbers",
    },
}
COMMANDS = {name: place for group in GROUPS.values() for name, place in group.items()}


def command_named(name: str) -> Command:
    module, _, function = COMMANDS[name].partition(":")
    command: Command = getattr(import_module(f".commands.{module}", __package__), function)
    return command
