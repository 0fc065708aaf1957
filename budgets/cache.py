"""A cache for charts and results. Its keys are made of content, so an entry is never out of date."""

import contextlib
import functools
import hashlib
import io
import pickle
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

from cachetools import LRUCache

P = ParamSpec("P")
T = TypeVar("T")


class ContentCache:
    """Keeps the values that were used last. They are stored pickled, so each caller gets its own copy."""

    def __init__(self, most_bytes: int) -> None:
        self._values: LRUCache[bytes, bytes] = LRUCache(most_bytes, getsizeof=len)
        self._lock = threading.Lock()  # cachetools does no locking, and even a read reorders its entries

    def get_or_make(self, key: object, make: Callable[[], T]) -> T:
        """`key` must hold all the data that the value depends on."""
        if (digest := _digest(key)) is None:
            return make()
        with self._lock:
            stored = self._values.get(digest)
        return cast(T, pickle.loads(stored)) if stored else self._store(digest, make())

    def get(self, key: object) -> Any:
        """None if nothing is cached. With `put`, it serves callers that make many values together."""
        with self._lock:
            stored = self._values.get(_digest(key) or b"")
        return pickle.loads(stored) if stored else None

    def put(self, key: object, value: T) -> T:
        return self._store(digest, value) if (digest := _digest(key)) else value

    def _store(self, digest: bytes, value: T) -> T:
        stored = pickle.dumps(value)
        with self._lock, contextlib.suppress(ValueError):  # raised for a value larger than the whole cache
            self._values[digest] = stored
        return value

    def clear(self) -> None:
        with self._lock:
            self._values.clear()


cache = ContentCache(most_bytes=64 * 2**20)


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Cache a module-level function by its name and its arguments. It must depend on nothing else."""

    @functools.wraps(function)
    def with_cache(*args: P.args, **kwargs: P.kwargs) -> T:
        key = function.__module__, function.__qualname__, args, kwargs
        return cache.get_or_make(key, lambda: function(*args, **kwargs))

    return with_cache


def _digest(key: object) -> bytes | None:
    """None for a key that is not plain data, such as a generator or an inner function."""
    written = io.BytesIO()
    pickler = pickle.Pickler(written)
    pickler.fast = True  # equal values give equal bytes, whether or not they are one object
    try:
        pickler.dump(key)
    except (pickle.PicklingError, TypeError, ValueError, AttributeError, RecursionError):
        return None
    return hashlib.sha256(written.getvalue()).digest()
