"""Puts each mark and format character before an error, and finds the caret."""
import ctypes
import locale
import subprocess
import unicodedata

locale.setlocale(locale.LC_CTYPE, "C.UTF-8")
wcwidth = ctypes.CDLL(None).wcwidth
# Later versions of Unicode may have characters that llgen does not know yet.
chars = [c for c in map(chr, range(0x110000))
         if unicodedata.ucd_3_2_0.category(c) in ("Mn", "Me", "Cf")
         and unicodedata.category(c) in ("Mn", "Me", "Cf")]
assert "\U000E0067" in chars
chars += "a\u4E16\U0001F3F4\u1161\uD7B0"

text = "[" + "".join(f'"x{c}" @,\n' for c in chars) + "1]"
lines = subprocess.run(
    ["parse-json", "--error-limit=0", "--repair=least-cost"],
    input=text.encode(), capture_output=True).stderr.decode().split("\n")
shown = [(line, caret) for line, caret in zip(lines, lines[1:])
         if line.endswith(" @,")]
assert len(shown) == len(chars), (len(shown), len(chars))
for line, caret in shown:
    assert caret.index("^") == sum(wcwidth(ord(c)) for c in line[:-2]), \
        ascii(line)
