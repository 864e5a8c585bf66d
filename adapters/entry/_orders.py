"""The part of the Python API that is about orders and field densities."""

from collections.abc import Sequence
from os import PathLike
from typing import cast

from soillab._wording import Door, Json, worded
from soillab.projections.queries.orders import (
    find_orders,
    get_densities,
    get_order,
    order_after,
    order_with_file,
)
from soillab.projections.queries.week import get_week
from soillab.workflows.orders.samples import rows_of
from soillab.workflows.ports import File, Upload
from soillab.workflows.services import densities, orders
from soillab.workflows.services.changes import Guard
from soillab.workflows.services.context import Fields


class Orders(Door):
    @worded
    def orders(
        self, *, customer: str | None = None, site: str | None = None, open: bool = False
    ) -> Json:
        return find_orders(self._session, {"customer": customer, "site": site, "open": open})

    @worded
    def order(self, order: str) -> Json:
        return get_order(self._session, order)

    @worded
    def open_order(self, fields: Fields, *, key: str | None = None) -> Json:
        return order_after(self._session, orders.open_order(self._session, fields, key=key))

    @worded
    def change_order(self, order: str, fields: Fields) -> Json:
        return order_after(self._session, orders.change_order(self._session, order, fields))

    @worded
    def add_samples(
        self,
        order: str,
        samples: Sequence[Fields] | File | Upload,
        *,
        encoding: str | None = None,
        key: str | None = None,
    ) -> Json:
        """Rows of fields, or a file of them."""
        named_bytes = isinstance(samples, tuple) and any(
            isinstance(each, bytes) for each in samples
        )
        if isinstance(samples, str | PathLike) or named_bytes:
            return order_with_file(
                self._session, order, cast(File | Upload, samples), encoding, Guard(key)
            )
        rows = rows_of(cast(Sequence[Fields], samples))
        return order_after(
            self._session, orders.add_samples(self._session, order, rows, Guard(key))
        )

    @worded
    def change_sample(self, order: str, sample: str, fields: Fields) -> Json:
        return order_after(
            self._session, orders.change_sample(self._session, order, sample, fields)
        )

    @worded
    def remove_sample(self, order: str, sample: str, *, reason: str) -> Json:
        return order_after(
            self._session, orders.remove_sample(self._session, order, sample, reason)
        )

    @worded
    def apply_samples(self, order: str, *tests: str) -> Json:
        reason = self._session.words("order.applied")
        return order_after(self._session, orders.apply_samples(self._session, order, tests, reason))

    @worded
    def attach(self, order: str, *tests: str, sample: str | None = None) -> Json:
        return order_after(self._session, orders.attach_tests(self._session, order, tests, sample))

    @worded
    def detach(self, order: str, test: str, *, reason: str) -> Json:
        return order_after(self._session, orders.detach_test(self._session, order, test, reason))

    @worded
    def week(self) -> Json:
        return get_week(self._session)

    @worded
    def densities(self, test: str) -> Json:
        return get_densities(self._session, test)

    @worded
    def record_density(self, test: str, fields: Fields, *, key: str | None = None) -> Json:
        densities.record_density(self._session, test, fields, key)
        return get_densities(self._session, test)

    @worded
    def withdraw_density(self, test: str, version: int, *, reason: str) -> Json:
        densities.withdraw_density(self._session, test, version, reason)
        return get_densities(self._session, test)
