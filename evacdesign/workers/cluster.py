"""A Dask cluster as an `Executor`, which says what is wrong where Dask would wait for ever."""

import logging
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import distributed

from evacdesign.errors import InputError
from evacdesign.workers.tasks import SAME_VERSION, fingerprint, keep, packed, perform

CONNECT_S = 10.0  # for the scheduler to answer, and again for its first worker
NO_WORKERS_S = 60.0  # long enough for a worker that died to be restarted
WATCH_S = 0.5


@contextmanager
def connect(address: str) -> Iterator["Cluster"]:
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("The scheduler's address is empty. Give one such as tcp://127.0.0.1:8786.")
    try:
        client = distributed.Client(address, timeout=CONNECT_S, set_as_default=False)
    except OSError:
        raise InputError(
            f"No Dask scheduler answers at {address}. Start `dask scheduler` there, or leave out --scheduler."
        ) from None
    except (ValueError, RuntimeError, TypeError) as error:
        raise InputError(
            f"{address} cannot be used as a Dask scheduler ({error}). Give an address such as tcp://127.0.0.1:8786."
        ) from None
    with without_tracebacks(), client:
        check_workers(client, address)
        with Cluster(client, address) as cluster:
            yield cluster


@contextmanager
def without_tracebacks() -> Iterator[None]:
    """A client that loses its scheduler logs several, where the user needs one sentence."""

    def plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    log = logging.getLogger("distributed.client")
    log.addFilter(plain)
    try:
        yield
    finally:
        log.removeFilter(plain)


def check_workers(client: distributed.Client, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=CONNECT_S)
    except TimeoutError:
        raise InputError(f"The Dask scheduler has no workers. Start one with `dask worker {address}`.") from None
    try:
        answers = client.run(fingerprint, on_error="return")
    except ImportError as error:
        answers = {f"of {address}": error}
    for worker, answer in answers.items():
        if isinstance(answer, OSError):  # it has just died, and will get no work
            continue
        if isinstance(answer, Exception):
            raise InputError(f"The Dask worker {worker} cannot run evacdesign ({answer}). {SAME_VERSION}")
        if answer != fingerprint():
            raise InputError(
                f"The Dask worker {worker} has another evacdesign (code {answer}; here {fingerprint()}), "
                f"which could give other results. {SAME_VERSION}"
            )


class Cluster(Executor):
    """Dask gives a dead worker's tasks to the others. If none is left, or the scheduler goes, every task fails."""

    def __init__(self, client: distributed.Client, address: str) -> None:
        self.client, self.address, self.executor = client, address, client.get_executor(pure=False)
        self.pending: set[Future[Any]] = set()
        self.failure: InputError | None = None
        self.closed = threading.Event()
        threading.Thread(target=self.watch, daemon=True).start()

    def share(self, value: object) -> distributed.Future:
        """A task's result, which the scheduler can make again. Scattered data would die with its worker."""
        with self.sending():
            return self.client.submit(keep, packed(value), pure=False)

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        parcels = [one if isinstance(one, distributed.Future) else packed(one) for one in arguments]
        call, outcome = packed(partial(function, **keywords)), Future[Any]()
        self.pending.add(outcome)
        outcome.add_done_callback(self.pending.discard)
        with self.sending():
            task = self.executor.submit(perform, fingerprint(), call, *parcels)
        task.add_done_callback(partial(self.pass_on, outcome))
        return outcome

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Whatever is left is dropped by the scheduler when the client closes."""
        self.closed.set()

    @contextmanager
    def sending(self) -> Iterator[None]:
        if self.failure or self.client.status != "running":
            raise self.failure or self.lost()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            yield

    def pass_on(self, outcome: Future[Any], task: Future[Any]) -> None:
        error = CancelledError() if task.cancelled() else task.exception()
        if isinstance(error, distributed.KilledWorker):
            error = InputError("Several Dask workers died on the same run. Give them more memory, or fewer threads.")
        elif isinstance(error, CancelledError | distributed.client.FutureCancelledError):
            error = self.lost()
        with suppress(InvalidStateError):  # it was cancelled, or the watch has failed it
            if error is None:
                outcome.set_result(task.result())
            else:
                outcome.set_exception(error)

    def lost(self) -> InputError:
        return InputError(f"The Dask scheduler at {self.address} stopped before the runs were done. Start it again.")

    def watch(self) -> None:
        seen = time.monotonic()
        while not self.closed.wait(WATCH_S):
            try:
                seen = time.monotonic() if self.client.nthreads() else seen
            except Exception:  # a client that has lost its scheduler raises many kinds
                self.failure = self.lost()
            if time.monotonic() - seen > NO_WORKERS_S:
                self.failure = self.failure or InputError(
                    f"Every Dask worker has gone, and none came back in {NO_WORKERS_S:g} s. "
                    f"Start one with `dask worker {self.address}`, and run this again."
                )
            for outcome in self.pending.copy() if self.failure else ():
                with suppress(InvalidStateError):
                    outcome.set_exception(self.failure)
