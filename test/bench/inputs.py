"""Makes the benchmark's inputs. The build keeps the two that take time.

usage: inputs.py c COMPILER OUTPUT
       inputs.py calc OUTPUT
"""
import platform
import random
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

STB = """c_lexer connected_components divide ds dxt easy_font
herringbone_wang_tile hexwave image image_resize image_write include perlin
rect_pack sprintf truetype vorbis voxel_render""".split()

LIBC = """aio argp arpa/inet arpa/nameser dirent dlfcn elf fcntl fenv fts ftw
glob grp iconv ifaddrs langinfo link locale mqueue net/if netdb netinet/icmp6
netinet/ip netinet/tcp poll pthread pwd regex resolv sched search semaphore
signal spawn sys/epoll sys/mman sys/resource sys/shm sys/socket sys/stat
sys/statvfs sys/uio sys/wait syslog termios threads unistd utmpx wchar wctype
wordexp zlib""".split()

# What tree-sitter's grammar lacks is respelt or left out, since its recovery
# from errors would be timed otherwise.
RESPELLINGS = [
    (rb"\b__(signed|volatile)__\b", rb"\1"),
    (rb"\b(_Complex|_Thread_local|__restrict|__extension__)\b ?", rb""),
    (rb"\b__builtin_va_arg\s*\(([^,]*),([^()]*)\)", rb"(\2)next(\1)"),
    (rb"\* ?(__attribute__ ?\(\(.*?\)\))", rb"*"),
    (rb"\(__attribute__ ?\(\(.*?\)\)\) ", rb"("),
    (rb"\b__asm__ volatile[^;]*;", rb";"),
    (rb"\bint :32;", rb""),
    (rb"\),0 : ", rb") : "),
]


def includes(headers: list[str]) -> str:
    return "".join(f"#include <{name}.h>\n" for name in headers)


def c_program(compiler: str) -> bytes:
    """Real programs and headers, preprocessed and joined."""
    intrinsics = {"x86_64": ["immintrin"], "aarch64": ["arm_neon"]}
    units = [
        '#include "/usr/share/duktape/duktape.c"\n',
        "#define STBI_NO_SIMD\n#define STBVOX_CONFIG_MODE 0\n"
        "#define STBCC_GRID_COUNT_X_LOG2 8\n"
        "#define STBCC_GRID_COUNT_Y_LOG2 8\n"
        + "".join(f"#define STB_{name.upper()}_IMPLEMENTATION\n"
                  for name in STB)
        + includes([f"stb/stb_{name}" for name in STB]),
        "#define STB_DEFINE\n" + includes(["stb/stb"]),
        "#define _GNU_SOURCE\n"
        + includes(LIBC + intrinsics.get(platform.machine(), [])),
    ]
    # These options keep glibc's macros from using statement expressions.
    command = [compiler, "-E", "-P", "-O2", "-fno-inline", "-std=c17",
               "-D_DEFAULT_SOURCE", "-D__NO_CTYPE", "-w", "-xc", "-"]
    text = b"".join(subprocess.check_output(command, input=unit.encode())
                    for unit in units)
    for pattern, replacement in RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text


def calculation(size: int) -> bytes:
    """Random lines for sum.llg. Every divisor is a number above zero."""
    rng = random.Random(1)

    def number() -> str:
        whole = str(rng.randrange(1, 10 ** rng.randint(1, 4)))
        return whole if rng.random() < 0.6 else f"{whole}.{rng.randrange(100)}"

    def operand(depth: int) -> str:
        sign = "-" if rng.random() < 0.1 else ""
        if depth and rng.random() < 0.2:
            return f"{sign}({expression(depth - 1)})"
        return sign + number()

    def expression(depth: int) -> str:
        parts = [operand(depth)]
        for operator in rng.choices("+-*/", k=rng.randint(1, 4)):
            parts += [operator,
                      number() if operator == "/" else operand(depth)]
        return " ".join(parts)

    text = bytearray()
    while len(text) < size:
        text += f"{expression(3)};\n".encode()
    return bytes(text)


def json_array(files: list[Path]) -> bytes:
    return b"[" + b",".join(file.read_bytes() for file in files) + b"]"


def lua_files() -> list[Path]:
    nmap = Path("/usr/share/nmap")
    return sorted([*nmap.rglob("*.lua"), *nmap.rglob("*.nse")])


def lua_program() -> bytes:
    """One chunk, in which each of the files is a function."""
    return b"".join(b"chunk = function(...)\n%s\nend\n" % file.read_bytes()
                    for file in lua_files())


def java_files() -> Iterator[bytes]:
    """The sources of the JDK."""
    with zipfile.ZipFile("/usr/lib/jvm/openjdk-17/lib/src.zip") as archive:
        yield from (archive.read(name) for name in sorted(archive.namelist())
                    if name.endswith(".java"))


def drop(text: bytes, token: bytes, period: int) -> bytes:
    """Blanks out one of every `period` occurrences of `token`."""
    pieces = text.split(token)
    return b" ".join(token.join(pieces[at:at + period])
                     for at in range(0, len(pieces), period))


def c_with_errors(program: bytes) -> bytes:
    """The first functions of `program`, short of one ";" in a hundred."""
    end = program.index(b"\n}\nstatic ", 500_000) + 3
    return drop(program[:end], b";", 100)


def grammar(rules: int, keywords: int) -> bytes:
    """A random LL(1) grammar. A chain through all rules makes each useful."""
    rng = random.Random(1)
    text = "%productions\n"
    for rule in range(rules):
        first, second, third = rng.sample(range(keywords), 3)
        text += f"""R{rule} ::= "k{first}" R{(rule + 1) % rules} ";"
          | "k{second}" "(" R{rng.randrange(rules)} ** "," ")"
          | "k{third}" "{{" ( R{rng.randrange(rules)} ";" )* "}}"
          | identifier [ "=" integer ] ;\n"""
    return text.encode()


def main(arguments: list[str]) -> int:
    if len(arguments) == 3 and arguments[0] == "c":
        text = c_program(arguments[1])
    elif len(arguments) == 2 and arguments[0] == "calc":
        text = calculation(4_000_000)
    else:
        print(__doc__, file=sys.stderr)
        return 2
    Path(arguments[-1]).write_bytes(text)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
