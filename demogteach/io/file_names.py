"""Names for a new file, so that it never takes the place of an older one."""

import itertools
from collections.abc import Iterator
from pathlib import Path


def numbered(path: Path) -> Iterator[Path]:
    """The path itself, and then the same with -2, -3 and so on before its ending."""
    yield path
    for number in itertools.count(2):
        yield path.with_stem(f"{path.stem}-{number}")
