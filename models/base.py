"""The base class of all tables, and the column types that they share."""

from datetime import UTC, datetime
from enum import EnumType, StrEnum
from itertools import chain
from typing import Annotated, Any, ClassVar

from sqlalchemy import (
    JSON,
    BigInteger,
    BindParameter,
    CheckConstraint,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Function,
    Integer,
    MetaData,
    Text,
    TypeDecorator,
    bindparam,
)
from sqlalchemy.orm import DeclarativeBase, Session, mapped_column

from models import states

# SQLite reuses the id of a deleted row unless told not to, and ids live on in old keyboards.
NEVER_REUSE_IDS = {"sqlite_autoincrement": True}

IDS: BindParameter[Any] = bindparam("ids", expanding=True)
"""The list that a prebuilt statement is given as `ids`."""


class UtcDateTime(TypeDecorator[datetime]):
    """An aware datetime, stored as UTC, since SQLite keeps no zone."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class EnumText(TypeDecorator[StrEnum]):
    """A member of an enum, stored as its value, so that a new member needs no new column type."""

    impl = Text
    cache_ok = True

    def __init__(self, members: type[StrEnum]) -> None:
        super().__init__()
        self.members = members

    def process_result_value(self, value: str | None, dialect: Dialect) -> StrEnum | None:
        return None if value is None else self.members(value)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar = {
        str: Text,
        float: Double,
        datetime: UtcDateTime,
        dict[str, Any]: JSON(none_as_null=True),
        dict[str, str]: JSON,
        dict[str, int]: JSON,
        list[str]: JSON,
        list[int]: JSON,
        **{
            members: EnumText(members)
            for members in vars(states).values()
            if isinstance(members, EnumType) and issubclass(members, StrEnum) and len(members)
        },
    }


def one_of(column: str, *values: str) -> CheckConstraint:
    allowed = ", ".join(f"'{value}'" for value in values)
    return CheckConstraint(f"{column} IN ({allowed})", name=column)


def json_object(session: Session, **fields: object) -> Function[Any]:
    """Build a JSON column's value in SQL."""
    name = "json_object" if session.get_bind().dialect.name == "sqlite" else "json_build_object"
    return Function(name, *chain.from_iterable(fields.items()))


Id = Annotated[int, mapped_column(primary_key=True)]
LongId = Annotated[
    int, mapped_column(BigInteger().with_variant(Integer, "sqlite"), primary_key=True)
]
TelegramId = Annotated[int, mapped_column(BigInteger)]
PersonId = Annotated[int, mapped_column(BigInteger, ForeignKey("people.id", ondelete="CASCADE"))]
StudyId = Annotated[int, mapped_column(ForeignKey("studies.id", ondelete="CASCADE"))]
QuestionId = Annotated[int, mapped_column(ForeignKey("questions.id", ondelete="CASCADE"))]
ExpertId = Annotated[int, mapped_column(ForeignKey("experts.id", ondelete="CASCADE"))]
