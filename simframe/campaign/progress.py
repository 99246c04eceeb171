"""One bar for a whole campaign. Jobs report through files, which works under any launcher."""

import contextlib
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from simframe.work import redraw_seconds

_INTERVAL = 0.2


@contextlib.contextmanager
def reporter(folder: Path, key: str, trials: int) -> Iterator[Callable[[int], None]]:
    """Yield the function through which a job says how many of its trials are settled."""
    last = 0.0

    def write(count: int) -> None:
        with contextlib.suppress(OSError):  # the bar is never worth failing a job for
            (folder / key).write_text(str(count))

    def report(count: int) -> None:
        nonlocal last
        if time.monotonic() - last > _INTERVAL:
            write(count)
            last = time.monotonic()

    yield report
    write(trials)


@contextlib.contextmanager
def campaign_bar(folder: Path, done: dict[str, int], wanted: dict[str, int]) -> Iterator[None]:
    """Show the jobs' reports while the block runs. Both counts are by job key."""
    from tqdm import tqdm

    folder.mkdir(parents=True, exist_ok=True)
    done, stop = dict(done), threading.Event()
    total, initial = sum(wanted.values()), sum(done.values())

    def poll() -> None:
        with contextlib.suppress(OSError):
            for path in folder.iterdir():
                if done.get(path.name, 0) < wanted.get(path.name, 0):
                    done[path.name] = max(done[path.name], int(path.read_text() or 0))
        bar.update(sum(done.values()) - bar.n)

    def watch() -> None:
        while not stop.wait(_INTERVAL):
            poll()

    with tqdm(
        total=total,
        initial=initial,
        unit="trial",
        miniters=0,
        smoothing=0,
        mininterval=redraw_seconds(),
    ) as bar:
        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            stop.set()
            watcher.join()
            poll()
            shutil.rmtree(folder, ignore_errors=True)
