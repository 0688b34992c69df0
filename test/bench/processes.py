"""Runs and times the benchmark's commands."""
import os
import random
import shlex
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class Failure(Exception):
    """A command failed, or two parsers disagree."""


def describe(command: Command) -> str:
    return shlex.join(str(word) for word in command[:8])


@dataclass
class Times:
    cpu: float
    wall: float


def run(command: Command, output: str | Path = os.devnull) -> Times:
    """Runs a command that must succeed. CPU time counts its children too."""
    with open(output, "wb") as sink:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=sink)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise Failure(f"{describe(command)} exits with {child.returncode}")
    return Times(usage.ru_utime + usage.ru_stime, wall)


def interleave(rounds: int, *jobs: Callable[[], float]) -> list[float]:
    """Each job's least time. Each round has a new order.

    There are few rounds, and a busy spell of the machine can outlast half.
    """
    results: list[list[float]] = [[] for _ in jobs]
    order = random.Random(1)
    for _ in range(rounds):
        for index in order.sample(range(len(jobs)), len(jobs)):
            results[index].append(jobs[index]())
    return [min(values) for values in results]


def cpu_times(rounds: int, *commands: Command) -> list[float]:
    def job(command: Command) -> Callable[[], float]:
        return lambda: run(command).cpu
    return interleave(rounds, *map(job, commands))


def agree_on_damage(commands: Sequence[Command], text: bytes, copy: Path,
                    copies: int) -> None:
    """Checks the commands' exit codes on `text` with one byte changed."""
    rng = random.Random(1)
    for _ in range(copies):
        at, byte = rng.randrange(len(text)), rng.choice(b'",}0\\(]=')
        copy.write_bytes(text[:at] + bytes([byte]) + text[at + 1:])
        codes = {subprocess.run([*command, copy], capture_output=True,
                                check=False).returncode
                 for command in commands}
        if codes not in ({0}, {1}):
            raise Failure(" and ".join(map(describe, commands))
                          + f" disagree with byte {at} set to {byte}")


def from_pipe(command: Command, text: bytes, copies: int) -> tuple[float, int]:
    """Wall seconds and peak resident bytes, on `copies` of `text`."""
    # A child of Python would count Python's pages; one of `time` does not.
    start = time.perf_counter()
    with subprocess.Popen(["time", "-f", "%M", *command],
                          stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE) as child:
        _, report = child.communicate(text * copies)
    if child.returncode:
        raise Failure(f"{describe(command)}: {report.decode()}")
    return time.perf_counter() - start, int(report) * 1024
