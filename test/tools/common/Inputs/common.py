"""Checks --help, --version, '-', exit codes and failed writes."""
import os
import pty
import re
import resource
import subprocess
import unittest

INPUT = "test/input"
# By program: arguments that print something, and the exit code for a grammar
# with an error. G stands for the grammar.
TOOLS = {
    "llgen": (["G", "--check"], 1),
    "llgen-diff": (["G", "g.llg"], 2),
    "llgen-dump": (["G"], 1),
    "llgen-opt": (["G"], 1),
    "llgen-parse": (["G", "--tree", INPUT], 2),
    "llgen-stress": (["G"], 2),
    "llgen-train": (["G", INPUT], 2),
}
PROGRAMS = [*TOOLS, "llgen-init", "llgen-lsp", "llgen-test", "parse-json"]


def on(grammar, tool):
    return [tool] + [grammar if arg == "G" else arg for arg in TOOLS[tool][0]]


def run(command, **options):
    defaults = dict(stdout=subprocess.PIPE, stderr=subprocess.PIPE, input="")
    return subprocess.run(command, text=True, **{**defaults, **options})


def writers():
    """Commands that write to standard output."""
    yield from ([name, option] for name in PROGRAMS
                for option in ("--help", "--version"))
    yield from (on("g.llg", tool) for tool in TOOLS if tool != "llgen")
    yield ["parse-json", "--tree", INPUT]
    yield ["llgen-test", "-j1", "test"]


class Rules(unittest.TestCase):
    def expect(self, code, command, **options):
        result = run(command, **options)
        self.assertEqual(result.returncode, code, (command, result.stderr))
        return result

    def test_help_and_version(self):
        version = run(["llgen", "--version"]).stdout.split()[-1]
        self.assertRegex(version, r"^\d+\.\d+\.\d+$")
        for name in PROGRAMS:
            for option in ("--help", "-h"):
                result = self.expect(0, [name, option])
                self.assertRegex(result.stdout, f"(?i)usage: {name} ")
                self.assertEqual(result.stderr, "")
            package = "" if name == "llgen" else " (llgen)"
            self.assertEqual(self.expect(0, [name, "--version"]).stdout,
                             f"{name}{package} {version}\n")

    def test_usage_errors(self):
        commands = [[name] for name in [*TOOLS, "llgen-init", "llgen-test"]]
        commands += [[name, "absent"] for name in ("parse-json", "llgen-test")]
        commands += [["parse-json", "--frob"],
                     ["llgen-test", "test", "--frob"]]
        commands += [[name, "-", "-"] for name in PROGRAMS]
        for tool in TOOLS:
            commands += [on("absent", tool), on(".", tool),
                         on("g.llg", tool) + ["--frob"],
                         on("g.llg", tool) + ["--help-hidden"]]
        for command in commands:
            result = self.expect(2, command)
            self.assertEqual(result.stdout, "", command)
            self.assertNotEqual(result.stderr, "", command)

    def test_usage_errors_escape_control_characters(self):
        odd = "\x1b[2J\u202e"
        commands = [on("g.llg", tool) + ["--" + odd] for tool in TOOLS]
        commands += [["parse-json", "--" + odd], ["llgen-test", odd],
                     ["llgen-test", "test", "--" + odd],
                     ["llgen", "g.llg", "--style=" + odd],
                     ["llgen-stress", "g.llg", "--count", odd],
                     ["llgen-dump", "g.llg", "@options"]]
        with open("options", "w", encoding="utf-8") as file:
            file.write("--format=" + odd)
        for command in commands:
            errors = self.expect(2, command).stderr
            self.assertIn("<U+001B>[2J<U+202E>", errors, command)
            self.assertNotRegex(errors, "[\x1b\u202e]", command)
        # A file may well have such a name.
        self.expect(0, ["llgen", "g.llg", "-o", odd])
        self.assertEqual(sorted(os.listdir(odd)),
                         ["g.ast.h", "g.cpp", "g.h"])

    def test_standard_input(self):
        for tool, (_, code) in TOOLS.items():
            with open("g.llg") as good, open("bad.llg") as bad:
                self.expect(0, on("-", tool), input=good.read())
                result = self.expect(code, on("-", tool), input=bad.read())
            self.assertRegex(result.stderr, "^<stdin>:2:7: error: ")
        self.expect(0, ["parse-json", "-"], input="[1]")
        self.expect(1, ["parse-json", "-"], input="[1")

    def test_warnings_alone_succeed(self):
        for tool in sorted(TOOLS.keys() - {"llgen-diff", "llgen-opt"}):
            result = self.expect(0, on("warns.llg", tool))
            self.assertIn("warning", result.stderr)

    def test_the_last_of_a_repeated_option_wins(self):
        result = self.expect(0, on("g.llg", "llgen-dump")
                             + ["--format=dot", "--format=json"])
        self.assertEqual(result.stdout[0], "{")

    def test_colour_needs_a_terminal_and_consent(self):
        def on_terminal(command, no_color):
            reader, writer = pty.openpty()
            run(command, stderr=writer,
                env={**os.environ, "TERM": "xterm", "NO_COLOR": no_color})
            text = os.read(reader, 4096)
            os.close(reader)
            os.close(writer)
            return text

        for command in (on("bad.llg", tool) for tool in TOOLS):
            self.assertIn(b"\x1b[", on_terminal(command, ""), command)
            self.assertNotIn(b"\x1b", on_terminal(command, "1"), command)
            self.assertNotIn("\x1b", run(command).stderr, command)

    def expect_write_errors(self, **options):
        for command in writers():
            self.assertRegex(
                self.expect(2, command, **options).stderr,
                re.compile(f"^{command[0]}: error: cannot write to standard "
                           r"output.*\n\Z"), command)

    def test_full_disk(self):
        with open("/dev/full", "w") as full:
            self.expect_write_errors(stdout=full)
            for tool in TOOLS:
                self.expect(2, on("bad.llg", tool), stderr=full)

    def test_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.expect_write_errors(stdout=writer)
        os.close(writer)

    def test_file_size_limit(self):
        # Only standard output is past the limit.
        limit = 1 << 26
        with open("out", "w") as out:
            out.seek(limit)
            self.expect_write_errors(
                stdout=out, preexec_fn=lambda: resource.setrlimit(
                    resource.RLIMIT_FSIZE, (limit, limit)))


unittest.main()
