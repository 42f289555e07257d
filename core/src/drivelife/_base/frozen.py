"""Read-only forms of all that plugins share, so that one's slip cannot reach another's numbers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NoReturn, TypeVar

import attrs
import numpy as np

_T = TypeVar("_T")


def _refuse(*_: Any, **__: Any) -> NoReturn:
    raise TypeError("this is shared, and read-only; change a copy, or use attrs.evolve")


class FrozenDict(dict[Any, Any]):
    """A dict to everything that only reads it. Its copies are plain dicts."""

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class FrozenList(list[Any]):
    """A list to everything that only reads it. Its copies are plain lists."""

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


_FROZEN = frozenset({float, int, str, bool, type(None), FrozenDict, FrozenList})


def frozen(thing: Any) -> Any:
    """Nested mappings, lists and arrays as read-only ones. Arrays are viewed, not copied."""
    if type(thing) in _FROZEN:
        return thing
    found: Any = thing
    if isinstance(thing, np.ndarray):
        found = thing.view()
        found.setflags(write=False)
    elif type(thing) is list:
        found = FrozenList(map(frozen, thing))
    elif type(thing) is tuple:
        found = tuple(map(frozen, thing))
    elif isinstance(thing, (dict, Mapping)):  # a dict is known ten times as fast
        found = FrozenDict({key: frozen(value) for key, value in thing.items()})
    return found


def with_frozen_fields(thing: _T) -> _T:
    """A copy of an attrs object, all of whose fields are ``frozen``."""
    fields = attrs.fields(type(thing))  # type: ignore[arg-type]
    return type(thing)(**{f.alias: frozen(getattr(thing, f.name)) for f in fields})


class WriteOnce:
    """An object whose attributes cannot be replaced once they are set."""

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dict__ or hasattr(type(self), name):
            raise AttributeError(f"{type(self).__name__}.{name} is shared, and read-only")
        self.__dict__[name] = value
