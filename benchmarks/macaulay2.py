"""Macaulay2's SumsOfSquares package as a peer (Debian: macaulay2 with libopenblas0-pthread)."""

import re
import shutil

from harness import run

INSTALLED = shutil.which("M2") is not None

_SCRIPT = """
needsPackage "SumsOfSquares";
R = QQ[{variables}];
f = {polynomial};
timed = elapsedTiming {call};
gram = (timed#1)#GramMatrix;
outcome = if gram === null then "none" else if ring gram === QQ then "exact" else "inexact";
print("RESULT " | outcome | " " | toString timed#0);
exit 0;
"""


def measure(task, polynomial, seconds=60):
    """The outcome, the seconds inside Macaulay2, and the peak memory."""
    names = {name: f"v{k}" for k, name in enumerate(sorted(set(re.findall(r"[A-Za-z]\w*", polynomial))))}
    renamed = re.sub(r"[A-Za-z]\w*", lambda match: names[match[0]], polynomial)
    call = "(lowerBound(f, RoundTol => 9))#1" if task == "lower_bound" else "solveSOS f"
    script = _SCRIPT.format(variables=", ".join(names.values()), polynomial=renamed, call=call)
    finished = run(["M2", "--silent", "--stop", "-q"], script, seconds)
    found = re.search(r"^RESULT (\w+) (\S+)", finished.output, re.MULTILINE)
    if not found:
        return f"over {seconds} s" if finished.timed_out else "failed", None, None
    return found[1], float(found[2]), finished.megabytes
