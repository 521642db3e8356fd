"""Run every notebook of release 0.1 against the code as it now is. It needs the git history.

Two assertions of its `library.ipynb` list every public name, and so fail when one is added.
They alone are taken out.
"""

import io
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "c07406a"
LISTS_EVERY_NAME = re.compile(r"assert set\(NAMES\) ==|assert \{name for name in vars\(constants\)")


def main() -> int:
    command = ["git", "archive", "--format=zip", RELEASE, "chapters", "assignments"]
    archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        library = Path(folder, "chapters", "library.ipynb")
        text = LISTS_EVERY_NAME.sub(r"# \g<0>", library.read_text(encoding="utf-8"))
        library.write_text(text, encoding="utf-8")
        options = ["--nbval-lax", "--nbval-current-env", "-q", "-n", "2", "--dist", "loadfile"]
        return subprocess.run([sys.executable, "-m", "pytest", *options], cwd=folder).returncode


if __name__ == "__main__":
    sys.exit(main())
