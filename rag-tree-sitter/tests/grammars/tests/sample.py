"""Shelves of books."""
import os.path as paths
from typing import Iterator

LIMIT: int = 0x10  # per shelf


@dataclass(order=True)
class Shelf(Base, metaclass=Meta):
    books: list[str] = []

    async def fill(self, *titles: str, strict: bool = False, **notes: int) -> None:
        for index, title in enumerate(titles):
            if index >= LIMIT and title not in self.books:
                raise ValueError(f"{title!r:>8} is one too many") from None
            elif not strict:
                continue
            else:
                await self.add(title[1:-1], é=lambda x, y=2: x ** -y)

    def __iter__(self) -> Iterator[str]:
        try:
            with open(paths.join("a", 'b\n')) as file:
                yield from (line for line in file if line is not None)
        except (OSError, KeyError) as error:
            del error
        finally:
            pass


match {"a": [1, 2.5], **rest}:
    case {"a": [first, *_]} | None if 0 < first <= 9:
        total += first \
            + 1
while True: print(1); break
