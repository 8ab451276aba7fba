"""lit's shell format, in which a program with a .out needs no RUN line."""

from pathlib import Path

import lit.formats
import lit.TestRunner


class ProgramFormat(lit.formats.ShTest):
    def execute(self, test, lit_config):
        source = Path(test.getSourcePath())
        implied = (source.with_suffix(".out").exists()
                   and b"RUN:" not in source.read_bytes())
        return lit.TestRunner.executeShTest(
            test, lit_config, useExternalSh=True,
            preamble_commands=["%check-program %s"] if implied else [])
