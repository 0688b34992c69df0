"""Compares each tool on awkward pipes with the same tool on files."""
import array
import fcntl
import os
import subprocess
import tempfile
import termios
import time
import unittest
from pathlib import Path

GRAMMAR = Path("g.llg").read_bytes()


def on_files(command, data):
    with tempfile.TemporaryFile() as file:
        file.write(data)
        file.seek(0)
        done = subprocess.run(command, stdin=file, capture_output=True)
    return done.returncode, done.stdout, done.stderr


def bytes_in(pipe):
    count = array.array("i", [0])
    fcntl.ioctl(pipe, termios.FIONREAD, count)
    return count[0]


def wait_until(holds, child):
    while not holds() and child.poll() is None:
        time.sleep(0.01)


def with_pauses(command, pieces, blocking):
    """Each pause starts once the tool has read all, and outlasts its patience."""
    reader, writer = os.pipe()
    os.set_blocking(reader, blocking)
    child = subprocess.Popen(command, stdin=reader, stdout=subprocess.PIPE,
                             stderr=subprocess.PIPE)
    for piece in pieces[:-1]:
        os.write(writer, piece)
        wait_until(lambda: not bytes_in(reader), child)
        time.sleep(0.4)
    os.write(writer, pieces[-1])
    os.close(writer)
    os.close(reader)
    output, errors = child.communicate()
    return child.returncode, output, errors


def into_full_pipe(command, data):
    """Both outputs go to a small non-blocking pipe that is full at first."""
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    size = fcntl.fcntl(writer, 1031, 4096)  # F_SETPIPE_SZ
    os.write(writer, b"." * size)
    Path("input").write_bytes(data)
    with open("input") as file:
        child = subprocess.Popen(command, stdin=file, stdout=writer,
                                 stderr=writer)
    time.sleep(0.4)
    assert not os.get_blocking(writer), "the flag is not the tool's to change"
    os.close(writer)
    with open(reader, "rb") as pipe:
        received = pipe.read()
    return child.wait(), received[size:]


class Streams(unittest.TestCase):
    def test_a_pause_changes_no_diagnostic(self):
        # Where each pause falls, the best repair depends on what follows.
        for command, pieces in (
                (["llgen-parse", "g.llg"], [b"a = 1; b 2", b" = 3;\n"]),
                (["llgen-parse", "g.llg"], [b"a = 1; b c\n", b"= 3;\n"]),
                (["parse-json"], [b'{"a" "b"\n', b": 1}\n"])):
            expected = on_files(command, b"".join(pieces))
            self.assertEqual(expected[0], 1)
            self.assertNotEqual(expected, on_files(command, pieces[0]))
            for blocking in True, False:
                self.assertEqual(with_pauses(command, pieces, blocking),
                                 expected)

    def test_non_blocking_input(self):
        for command in (["llgen", "--check", "-"], ["llgen-opt", "-"],
                        ["llgen-dump", "-"], ["llgen-diff", "g.llg", "-"],
                        ["llgen-stress", "-"],
                        ["llgen-train", "-", "suite/sample"],
                        ["llgen-parse", "-", "suite/sample"]):
            got = with_pauses(command, [GRAMMAR[:20], GRAMMAR[20:]], False)
            self.assertEqual(got, on_files(command, GRAMMAR))
            self.assertEqual(got[0], 0)

    def test_non_blocking_output(self):
        for command, data in (
                (["llgen-parse", "g.llg", "--tree"], b"a = 1;" * 5000),
                (["llgen-parse", "g.llg", "--error-limit=0"], b"a = @1;" * 99),
                (["parse-json", "--fix"], b"[" + b"1," * 9000 + b"1]"),
                # Its actions print with printf().
                (["desk"], b"1 + 2\n" * 9000),
                (["llgen-opt", "-"], GRAMMAR),
                (["llgen", "-", "--diagnostics=json"], b"%productions S ::= T;"),
                (["llgen-test", "--help"], b"")):
            code, output, errors = on_files(command, data)
            self.assertEqual(into_full_pipe(command, data),
                             (code, output + errors), command)


unittest.main()
