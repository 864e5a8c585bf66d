"""The pages. Each module named here has a `router`; an earlier one's paths are matched first."""

from importlib import import_module

from fastapi import APIRouter

MODULES = (
    "signing_in",
    "users",
    "notifications",
    "today", "bench_page", "rounds", "offline", "history", "explain", "first_run",
    "bench_readings", "connection",
    "order_grid", "orders", "order_sample", "densities", "review_queue",
    "start", "search", "search_sums", "review", "reports", "importing", "equipment", "settings",
    "store", "labels", "scan",
)  # fmt: skip


def routers() -> list[APIRouter]:
    return [import_module(f".{name}", __name__).router for name in MODULES]
