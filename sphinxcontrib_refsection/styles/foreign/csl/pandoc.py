"""Runs pandoc's citeproc on many documents, in a few processes side by side."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Lock, Thread, current_thread, main_thread
from typing import IO, Any, NamedTuple

from ....cache import Cache, digest
from ...protocol import Progress

TIME_LIMIT = 60.0
"""The seconds allowed for a job that runs alone. Each megabyte of input adds as much again."""
PROCESSES = min(os.cpu_count() or 1, 4)
"""The most pandoc processes at once.

Each needs 100 MB or more, and takes as long to start as to format a chapter.
"""
_SLOW_LIST = 300
"""The number of works that doubles the time limit. Some styles take quadratic time."""
_API_VERSION = [1, 23]
_FILTER = Path(__file__).with_name("citeproc.lua")
_ARGUMENTS = (
    "--sandbox", "--data-dir=.", "--lua-filter=citeproc.lua", "--from=native", "--to=json",
    "--quiet", "empty.native",
)  # fmt: skip
_ANSWER = b'{"pandoc-api-version"'


class PandocError(Exception):
    """Raised when pandoc gives no result. The message is worded to follow "because"."""


class Job:
    """The input files for one run of citeproc, and its outcome once it has run.

    *style* is CSL XML, *items* are CSL JSON, and *meta* and *blocks* make up the pandoc document.
    *size* is the total number of works, which sets the time limit.
    """

    def __init__(
        self, style: str, items: list[Any], meta: dict[str, Any], blocks: list[Any], size: int
    ) -> None:
        self.size = size
        self.files = {"style.csl": style, "items.json": json.dumps(items)}
        csl, source = ({"t": "MetaString", "c": name} for name in self.files)
        meta = {**meta, "csl": csl, "bibliography": source}
        document = {"pandoc-api-version": _API_VERSION, "meta": meta, "blocks": blocks}
        self.files["document.json"] = json.dumps(document)
        self.digest = digest(self.files)
        self.outcome: bytes | PandocError | None = None
        """pandoc's JSON output, or the error. It is ``None`` until the job has run."""


class Pandoc:
    """A pandoc executable, and the queue of jobs that wait for it.

    Jobs are queued until the result of any job is needed. Then all of them run, and the processes
    end.
    """

    def __init__(self, path: str, identity: str) -> None:
        self.path = path
        self.identity = identity
        """A string that changes when the executable does, and is known without running it."""
        self._waiting: dict[str, Job] = {}

    def submit(self, job: Job, cache: Cache) -> Job:
        """Queue *job* unless its result is cached, and return the job to pass to ``result``.

        If an identical job is already queued, that job is returned instead.
        """
        job.outcome = cache.get((self.identity, job.digest))
        return job if job.outcome else self._waiting.setdefault(job.digest, job)

    def result(self, job: Job, cache: Cache, progress: Progress) -> list[Any]:
        """Return the pandoc blocks that a submitted job produced, or raise ``PandocError``.

        If the job has not run yet, all queued jobs are run first.
        """
        if job.outcome is None:
            jobs, self._waiting = list(self._waiting.values()), {}
            self._run(jobs, cache, progress)
        if isinstance(job.outcome, PandocError):
            raise job.outcome
        try:
            return list(json.loads(job.outcome or b"")["blocks"])
        except (ValueError, KeyError, TypeError) as error:
            raise _failure(b"") from error

    def _run(self, jobs: Sequence[Job], cache: Cache, progress: Progress) -> None:
        """Run *jobs* in parallel pandoc processes, set their outcomes, and cache the successes."""
        free: SimpleQueue[_Worker] = SimpleQueue()

        def run(job: Job) -> None:
            worker = free.get()
            try:
                job.outcome = worker.citeproc(job)
            except PandocError as error:
                job.outcome = error
                worker.stop()
            finally:
                free.put(worker)

        count = min(len(jobs), PROCESSES)
        # Scale the time limit, since in a container the processes may share one CPU.
        workers = [_Worker(self.path, TIME_LIMIT * count) for _ in range(count)]
        with _exit_on_sigterm(), ExitStack() as stack:
            for worker in workers:
                free.put(worker)
                stack.callback(worker.stop)
            threads = ThreadPoolExecutor(count)
            stack.callback(threads.shutdown, cancel_futures=True)
            for worker in workers:  # This runs first, since the threads wait for the processes.
                stack.callback(worker.cancel)
            futures = [threads.submit(run, job) for job in jobs]
            for index in progress("running pandoc", len(jobs)):
                futures[index].result()
                if isinstance(jobs[index].outcome, bytes):
                    cache.put((self.identity, jobs[index].digest), jobs[index].outcome)


@contextmanager
def _exit_on_sigterm() -> Iterator[None]:
    """Turn SIGTERM into ``SystemExit`` within the ``with`` block, so that cleanup code runs.

    By default, SIGTERM would end Python at once and leave pandoc running.
    """
    if current_thread() is not main_thread() or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


class _Process(NamedTuple):
    """A running pandoc process, with its working folder, its stdin and a queue of its output."""

    folder: str
    process: subprocess.Popen[bytes]
    requests: IO[bytes]
    answers: SimpleQueue[bytes]


class _Worker:
    """A pandoc process that runs ``citeproc.lua`` in a temporary folder. It starts on first use."""

    def __init__(self, path: str, time_limit: float) -> None:
        self._path = path
        self._time_limit = time_limit
        self._running: _Process | None = None
        self._is_cancelled = False
        self._lock = Lock()
        self._cleanup = ExitStack()

    def citeproc(self, job: Job) -> bytes:
        """Run one job and return pandoc's JSON output.

        If this raises ``PandocError``, the caller must call ``stop``.
        """
        megabytes = sum(map(len, job.files.values())) / 2**20
        limit = self._time_limit * (1 + megabytes + (job.size / _SLOW_LIST) ** 2)
        try:
            with self._lock:
                if self._is_cancelled:
                    raise PandocError("the build was interrupted")
                folder, _, requests, answers = self._running = self._running or self._start()
            for name, content in job.files.items():
                Path(folder, name).write_text(content, "utf-8", "replace")
            with suppress(OSError):  # If pandoc has exited, its output says why.
                os.write(requests.fileno(), b"\n")
            answer = answers.get(timeout=limit)
        except Empty as error:
            message = f"pandoc took more than {limit:.0f} seconds"
            raise PandocError(f"{message}; simplify the style, or divide the refsection") from error
        except OSError as error:
            raise PandocError(f"pandoc could not be run ({error}); reinstall it") from error
        if not answer.startswith(_ANSWER):
            raise _failure(answer)
        return answer

    def cancel(self) -> None:
        """Kill the process and prevent a restart. Any thread that waits for its output wakes up."""
        with self._lock:
            self._is_cancelled = True
            if running := self._running:
                running.process.kill()
                running.answers.put(b"")

    def stop(self) -> None:
        """End the process, and remove its folder."""
        self._running = None
        self._cleanup.close()

    def _start(self) -> _Process:
        """Start pandoc in a new temporary folder, with a thread that reads its output."""
        cleanup = self._cleanup
        folder = cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        # Copy the filter, since Lua on Windows cannot open every path.
        shutil.copyfile(_FILTER, Path(folder, _FILTER.name))
        Path(folder, "empty.native").write_text("[]", "utf-8")
        process = subprocess.Popen(
            [self._path, *_ARGUMENTS],
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        assert process.stdin and process.stdout
        # Only a thread can wait for a pipe with a time limit on every system.
        answers: SimpleQueue[bytes] = SimpleQueue()
        reader = Thread(target=_read_answers, args=(process.stdout, answers), daemon=True)
        reader.start()
        cleanup.callback(reader.join, timeout=1)  # A wrapper's child may keep the pipe open.
        cleanup.callback(process.wait)
        cleanup.callback(process.kill)
        cleanup.callback(process.stdin.close)
        return _Process(folder, process, process.stdin, answers)


def _read_answers(output: IO[bytes], answers: SimpleQueue[bytes]) -> None:
    """Read pandoc's output, and put each JSON document into *answers*.

    When the process ends, put all its other output, such as error messages, as one last item.
    """
    messages = []
    with output:
        for line in output:
            if line.startswith(_ANSWER) and line.endswith(b"\n"):
                answers.put(line)
            elif not line.startswith(_ANSWER):
                messages.append(line)
    answers.put(b"".join(messages))


def _failure(messages: bytes) -> PandocError:
    """Return the error for a failed run, quoting the start of pandoc's *messages*."""
    detail = " ".join(messages.decode(errors="replace").split())[:300] or "no result"
    return PandocError(f"pandoc failed ({detail}); check the style, and that pandoc is 3 or later")


def find_pandoc() -> Pandoc | None:
    """Return the pandoc from the package pypandoc-binary, or else from PATH, or ``None``."""
    package = find_spec("pypandoc")
    folders = (package.submodule_search_locations if package else None) or ()
    bundled = os.pathsep.join(os.path.join(folder, "files") for folder in folders)
    path = (bundled and shutil.which("pandoc", path=bundled)) or shutil.which("pandoc")
    if not path:
        return None
    status = os.stat(path)
    return Pandoc(os.path.abspath(path), f"{status.st_size} {status.st_mtime_ns}")
