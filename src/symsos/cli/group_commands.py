"""The commands `molien` and `invariants`."""

import json
from argparse import Namespace
from collections.abc import Callable
from functools import partial

import symsos
from symsos.cli.progress import progress_line
from symsos.cli.streams import show
from symsos.errors import InputError
from symsos.syntax import doubts


def molien(options: Namespace) -> int:
    from symsos.api.invariant_theory.limits import MOLIEN_ADVICE

    return _show_within_limit(partial(_molien_text, symsos.molien), options, MOLIEN_ADVICE)


def invariants(options: Namespace) -> int:
    from symsos.api.invariant_theory.limits import INVARIANTS_ADVICE

    if options.ring and options.matrices:
        raise InputError("--ring lists no representations, so it cannot stand beside --matrices")
    return _show_within_limit(partial(_invariants_text, symsos.invariant_theory), options, INVARIANTS_ADVICE)


def _show_within_limit(text: Callable[[Namespace], str], options: Namespace, advice: str) -> int:
    """`text` holds the public function, so that importing that takes none of the time."""
    from symsos.api.limits import Limit

    with progress_line(), doubts.collected() as warnings:
        output = Limit.read(options.time_limit, advice).computed(partial(text, options))
    (doubts.refuse if options.strict else doubts.issue)(warnings)
    show(output)
    return 0


def _molien_text(compute: Callable[..., "symsos.MolienTable"], options: Namespace) -> str:
    from symsos.api.invariant_theory import display

    table = compute(options.symmetry, options.variables, degree=options.degree)
    if options.json:
        return json.dumps(table.to_dict(matrices=options.matrices))
    return display.molien_text(table.group, table.irreps, options.matrices)


def _invariants_text(compute: Callable[..., "symsos.InvariantTheory"], options: Namespace) -> str:
    from symsos.exports.formulas import as_text

    theory = compute(options.symmetry, options.variables, degree=options.degree, primary=options.primary)
    if options.json:
        return json.dumps(theory.to_dict(ring=options.ring, matrices=options.matrices))
    return as_text(theory._lines(options.ring, options.matrices))


COMMANDS: dict[str, Callable[[Namespace], int]] = {"molien": molien, "invariants": invariants}
