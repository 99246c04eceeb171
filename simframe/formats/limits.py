"""How large a file may be. Each limit is far above real use, and checked before memory is spent."""

from simframe.errors import InputError

VERTICES = 50_000_000
EDGES = 500_000_000
LINE_LENGTH = 16 * 2**20
NESTING = 100
FILE_BYTES = 4 * 2**30
# Real graph files shrink 3 to 50 times, so a far higher ratio betrays a bomb early.
EXPANSION = 200
EXPANSION_FREE_BYTES = 64 * 2**20


def check(what: str, amount: int, limit: int) -> None:
    """Refuse an `amount` over its `limit`."""
    if amount > limit:
        raise InputError(f"{amount:,} {what}, over the limit of {limit:,}")
