"""Reads the texts of a program. Definitions stay names, and calculus is left to the evaluator and the verifier."""

from __future__ import annotations

from symsos.syntax.expressions import Call, Expression, Name, names_in, with_parts
from symsos.syntax.formulas import FormulaParser
from symsos.syntax.programs.names import ProgramNames
from symsos.syntax.programs.unknowns import UnknownMatrix, UnknownPolynomial
from symsos.syntax.tokens import Token
from symsos.syntax.usage import round_indices


class ProgramParser(FormulaParser):
    def __init__(self, text: str, names: ProgramNames) -> None:
        super().__init__(text, names.vocabulary)
        self._names = names

    def expression(self) -> Expression:
        return self.sum()

    def _named(self, token: Token) -> Expression:
        name, has_bracket = token.text, self.next.kind == "("
        count = self._names.argument_count(name)
        if count and has_bracket and self.next.gap:
            raise self.error(f"ambiguous: {name} (...) could be a product or a substitution; write * or leave no space")
        if count and has_bracket:
            self._check_entry(token)
            return Call(name, self._arguments(token, count))
        if name in self._names.definitions and has_bracket:
            advice = f"write {name}*(...) for a product, or give its definition parameters to substitute in it"
            raise self.error(f"{name} is defined without parameters; {advice}", token)
        return Name(name) if self._names.has(name) and not token.is_qualified else super()._named(token)

    def _check_entry(self, name: Token) -> None:
        """MATLAB writes the entry F[1,2] as F(1,2)."""
        matrix, indices = self._names.unknowns.get(name.text), round_indices(self.tokens, self.position - 1)
        if isinstance(matrix, UnknownMatrix) and len(indices) == 2 and all(i.strip("0") for i in indices):
            f, (i, j) = name.text, indices
            sentence = (
                f"{f}({i},{j}) is read as the polynomial with the coefficients {f} at the point ({i}, {j}); "
                f"write {f}({i}.0, {j}.0) for that, or {f}[{i},{j}] for the entry"
            )
            self.warn(f"entry {f}", sentence, name)

    def _explicit(self, term: Expression, sum_sign: Token) -> Expression:
        name = term.name if isinstance(term, Name) else term.function if isinstance(term, Call) else ""
        unknown, definition = self._names.unknowns.get(name), self._names.definitions.get(name)
        if isinstance(term, Name) and isinstance(unknown, UnknownPolynomial):
            return Call(name, tuple(map(Name, unknown.arguments)))
        if definition is None:
            return with_parts(term, lambda part: self._explicit(part, sum_sign))
        body = self._counted(self._explicit(definition.body, sum_sign), sum_sign)
        if isinstance(term, Name):
            return body
        if hidden := sorted(names_in(body) & self.vocabulary.listed - set(definition.parameters)):
            message = f"this sum cannot permute the {hidden[0]} in the definition of {name}; make it a parameter"
            raise self.error(message, sum_sign)
        return with_parts(term, lambda part: self._explicit(part, sum_sign))
