"""Finding connected parts, by joining the vertices of each edge."""

from collections.abc import Iterable


class Groups:
    """A partition of the positions, whose groups are named by one of their members."""

    def __init__(self, count: int) -> None:
        self.of = list(range(count))
        self._members: dict[int, list[int]] = {}

    def members(self, name: int) -> list[int]:
        return self._members.get(name) or [name]

    def join(self, positions: Iterable[int]) -> int:
        """Make one group of theirs, and return its name. There must be a position."""
        names = {*map(self.of.__getitem__, positions)}
        if len(names) == 1:
            return names.pop()
        kept = max(names, key=lambda name: len(self.members(name)))
        for name in names - {kept}:
            moved = self._members.pop(name, [name])
            self._members.setdefault(kept, [kept]).extend(moved)
            for v in moved:
                self.of[v] = kept
        return kept
