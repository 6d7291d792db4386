"""Option types shared by the subcommands."""

from __future__ import annotations

import click

from .._quantity import parse_quantity


class _Quantity(click.ParamType):
    name = "number"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            return parse_quantity(str(value))
        except ValueError as error:
            self.fail(str(error), param, ctx)


class _Count(_Quantity):
    name = "count"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> int:
        number = super().convert(value, param, ctx)
        if not number.is_integer():
            self.fail(f"{value!r} is not a whole number", param, ctx)
        return int(number)


QUANTITY = _Quantity()
COUNT = _Count()
