# The lit configuration of a grammar's test suite. A suite's own configuration
# sets config.test_source_root and loads this one.
#
# flake8: noqa: E402, F821
import os
import sys
from pathlib import Path
from typing import Any

# lit defines these.
config: Any
lit_config: Any

here = Path(__file__).resolve().parent
tools = (here / "@data_to_bin@").resolve()
sys.path.insert(0, str(here))
sys.dont_write_bytecode = True

from llgen_suite import GrammarSuite

if not config.test_source_root:
    lit_config.fatal("set config.test_source_root to the folder of tests")
root = Path(config.test_source_root).resolve()
config.test_source_root = str(root)
config.test_exec_root = config.test_exec_root or str(root / "Output")
if config.name == "<unnamed>":
    config.name = root.name

grammar, parser = (
    os.path.realpath(lit_config.params[key])
    if key in lit_config.params else None
    for key in ("grammar", "parser"))
config.test_format = GrammarSuite(tools, grammar, parser,
                                  "update" in lit_config.params,
                                  lit_config.params.get("write_marker"))
config.environment["PATH"] = os.pathsep.join([str(tools), os.environ["PATH"]])
