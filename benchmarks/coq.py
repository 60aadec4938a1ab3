"""The time that Coq takes to check exports, beside our own verifier (Debian: coq).

python benchmarks/coq.py [CERTIFICATE...]
"""

import sys
import tempfile
import time
from pathlib import Path

from harness import print_header, print_row, run

from symsos import Certificate, InputError

SECONDS = 60


def main():
    print_header("certificate", "verifier s", "export, kB", "Coq s", "MB")
    for path in list(map(Path, sys.argv[1:])) or sorted(Path(__file__).parent.parent.glob("certificates/*.json")):
        start = time.perf_counter()
        certificate = Certificate.load(path)
        verified = time.perf_counter() - start
        try:
            text = certificate.export("coq")
        except InputError:
            continue
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "Export.v")
            source.write_text(text)
            start = time.perf_counter()
            finished = run(["coqc", source], seconds=SECONDS)
            outcome = time.perf_counter() - start if source.with_suffix(".vo").exists() else "failed"
        outcome = f"over {SECONDS}" if finished.timed_out else outcome
        print_row(path.stem, verified, len(text) // 1000, outcome, round(finished.megabytes))


if __name__ == "__main__":
    main()
