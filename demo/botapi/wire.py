"""What travels between a bot and Telegram: JSON objects and errors."""

from collections.abc import Callable, Collection
from typing import Any

Json = dict[str, Any]
Clock = Callable[[], float]


class ApiError(Exception):
    """A refusal that a correct bot can meet too, such as a user who has blocked it."""

    def __init__(self, status: int, description: str, **parameters: int) -> None:
        super().__init__(description)
        self.status = status
        self.description = description
        self.parameters = parameters

    def to_json(self) -> Json:
        return present(
            ok=False,
            error_code=self.status,
            description=self.description,
            parameters=self.parameters or None,
        )


class BadRequest(ApiError):
    def __init__(self, reason: str, **parameters: int) -> None:
        super().__init__(400, f"Bad Request: {reason}", **parameters)


class Malformed(BadRequest):
    """A request that no correct bot sends."""


class UnknownMethod(ApiError):
    def __init__(self) -> None:
        super().__init__(404, "Not Found: method not found")


class Forbidden(ApiError):
    def __init__(self, reason: str) -> None:
        super().__init__(403, f"Forbidden: {reason}")


class TooManyRequests(ApiError):
    def __init__(self, seconds: int) -> None:
        super().__init__(429, f"Too Many Requests: retry after {seconds}", retry_after=seconds)


def present(**fields: object) -> Json:
    """An object without its absent fields: the Bot API never sends null."""
    return {name: value for name, value in fields.items() if value is not None}


def check_object(value: object, name: str, served: Collection[str]) -> Json:
    """Refuse a field that is not served here: ignoring it would let a test pass in error."""
    if not isinstance(value, dict):
        raise Malformed(f"{name} must be an object")
    for field in value:
        if field not in served:
            raise Malformed(f'the local server does not serve the field "{field}" of {name}')
    return value
