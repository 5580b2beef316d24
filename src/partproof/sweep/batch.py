"""Many variants, a few at a time, with their results in the order they were given."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import TypeVar

from partproof.pipeline.cache import Cache
from partproof.pipeline.job import together

Item = TypeVar("Item")
Result = TypeVar("Result")

BETWEEN_PRUNINGS = 25  # variants for each slot


async def in_turn(
    work: Callable[[Item], Awaitable[Result]], items: Sequence[Item], slots: int, cache: Cache
) -> list[Result]:
    free = asyncio.Semaphore(slots)

    async def one(item: Item) -> Result:
        async with free:
            return await work(item)

    results: list[Result] = []
    for start in range(0, len(items), BETWEEN_PRUNINGS * slots):
        if start:
            cache.prune()  # only safe while nothing runs
        results += await together(map(one, items[start : start + BETWEEN_PRUNINGS * slots]))
    return results
