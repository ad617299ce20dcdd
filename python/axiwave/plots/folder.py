"""Writes pictures into a result's folder, without touching the user's own files."""
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from matplotlib.figure import Figure


class Gallery:
    """DIR/plots. The list in DIR/.axiwave/plots is also how a new result removes old pictures."""

    def __init__(self, folder: Path, suffix: str) -> None:
        self.suffix = suffix
        self.folder, self.listing = folder, folder / ".axiwave" / "plots"
        self.own = set(self.listing.read_text().splitlines()) if self.listing.is_file() else set()

    def add(self, name: str, write: Callable[[Path], object]) -> Iterator[Path]:
        return self.put(f"plots/{name}", write)

    def put(self, entry: str, write: Callable[[Path], object]) -> Iterator[Path]:
        path = self.folder / entry
        if (path.exists() or path.is_symlink()) and entry not in self.own:
            print(f"warning: axiwave did not write {path}, and leaves it; move it to get that "
                  "picture", file=sys.stderr)
            return
        path.parent.mkdir(exist_ok=True)
        self.listing.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="stage-", dir=self.listing.parent) as stage:
            draft = Path(stage) / path.name
            write(draft)
            if draft.exists():
                self.own.add(entry)
                listing = Path(stage) / ".list"
                listing.write_text("".join(f"{line}\n" for line in sorted(self.own)))
                listing.replace(self.listing)
                yield draft.replace(path)

    def add_figure(self, name: str, figure: Figure | None) -> Iterator[Path]:
        if figure is not None:
            save = figure.savefig
            yield from self.add(f"{name}.{self.suffix}", lambda path: save(
                path, dpi=110 if self.suffix == "png" else 200))
