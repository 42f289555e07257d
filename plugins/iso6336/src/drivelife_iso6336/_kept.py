"""What is the same under any load is worked out once for all proofs of a gear in a mesh."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, Generic, Protocol, TypeVar

from drivelife.plugin import Trace

from ._missing import is_gathering

_T = TypeVar("_T")


class Once(Protocol):
    def __call__(self, key: Hashable, function: Callable[..., _T], *arguments: Any) -> _T: ...


def _anew(key: Hashable, function: Callable[..., _T], *arguments: Any) -> _T:
    return function(*arguments)


def keeper(trace: Trace) -> Once:
    """Nothing that rests on the stand-in for a missing fact may be kept."""
    return _anew if is_gathering() else trace.once


class fixed(Generic[_T]):
    """A property that does not depend on the load. Its object has ``once`` and a ``name``."""

    def __init__(self, function: Callable[[Any], _T]) -> None:
        self._function, self.__doc__ = function, function.__doc__

    def __get__(self, owner: Any, _: object = None) -> _T:
        found: _T = owner.once((self, owner.name), self._function, owner)
        return found


class loaded(Generic[_T]):
    """A property that follows the load: ``cached_property`` without Python 3.11's slow lock."""

    def __init__(self, function: Callable[[Any], _T]) -> None:
        self._function, self._name, self.__doc__ = function, function.__name__, function.__doc__

    def __get__(self, owner: Any, _: object = None) -> _T:
        found = self._function(owner)
        setattr(owner, self._name, found)
        return found
