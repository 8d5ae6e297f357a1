"""A plain check imports only what it needs, which keeps its start quick."""

import subprocess
import sys

from tests.support import EXAMPLES, ROOT

UNNEEDED = {"crackcli.loads", "crackcli.schedule.sheets.spreadsheet", "jinja2", "lxml", "scipy", "tomllib"}


def test_a_plain_check_leaves_heavy_modules_alone():
    def imported(*arguments):
        command = [sys.executable, "-X", "importtime", *arguments]
        ran = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace", check=False)
        return {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}

    ours = imported("-m", "crackcli", "check", EXAMPLES / "schedule.yaml", "--no-workbook")
    assert "yaml" in ours
    # NumPy 1 imports numpy.ma whether or not it is used.
    assert not ours & (UNNEEDED | {"numpy.ma"}) - imported("-c", "import numpy")


def test_a_workbook_can_start_loading_before_numpy_does():
    script = "import sys, crackcli.formats.books; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0
