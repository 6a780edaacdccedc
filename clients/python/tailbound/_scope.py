"""Calls that end when a block does, or when work that `run` was handed is done."""

import asyncio
import concurrent.futures
import inspect
import weakref
from collections.abc import AsyncGenerator, Awaitable, Callable, Generator, Iterator
from contextlib import AbstractContextManager, aclosing, contextmanager
from types import TracebackType
from typing import Any

from ._call import Call

End = Callable[[Call, BaseException | None], object]


class Scope:
    """What `Experiment.call` returns, for one `with` or `async with`."""

    def __init__(self, choose: Callable[[], Call], choose_async: Callable[[], Awaitable[Call]], end: End) -> None:
        self._choose = choose
        self._choose_async = choose_async
        self._end = end

    def __enter__(self) -> Call:
        self._call = self._choose()
        return self._call

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._end(self._call, error)

    async def __aenter__(self) -> Call:
        self._call = await self._choose_async()
        return self._call

    async def __aexit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._end(self._call, error)


def end_when_done(call: Call, result: Any, end: End, warn: Callable[[str], None]) -> Any:
    """Returns the result, or one like it that ends the call once its work has been done."""
    if isinstance(result, concurrent.futures.Future) or asyncio.isfuture(result):
        warn("run got a future, which is timed but cannot fail over. Use run_async, or wait for the result")
        result.add_done_callback(lambda done: call.abandon() if done.cancelled() else end(call, done.exception()))
        return result
    if inspect.iscoroutine(result):
        warn("run got a coroutine, which is timed but cannot fail over. Use run_async")
        wrap: Callable[[Any, AbstractContextManager[None]], Any] = _awaiting
    elif inspect.isgenerator(result) or inspect.isasyncgen(result):
        warn("run got a generator, which is timed but cannot fail over. Use call() for a stream")
        wrap = _yielding if inspect.isgenerator(result) else _yielding_async
    else:
        end(call, None)
        return result
    wrapped = wrap(result, _ending(call, end))
    # One that is given up before its first step never enters its block.
    weakref.finalize(wrapped, call.cancel)
    return wrapped


@contextmanager
def _ending(call: Call, end: End) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        end(call, error)
        raise
    end(call, None)


async def _awaiting(work: Awaitable[Any], ending: AbstractContextManager[None]) -> Any:
    with ending:
        return await work


def _yielding(work: Generator[Any, Any, Any], ending: AbstractContextManager[None]) -> Generator[Any, Any, Any]:
    with ending:
        return (yield from work)


async def _yielding_async(work: Any, ending: AbstractContextManager[None]) -> AsyncGenerator[Any, None]:
    with ending:
        async with aclosing(work):
            async for item in work:
                yield item
