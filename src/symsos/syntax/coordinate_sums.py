"""With a dimension: sums over the coordinates, such as sum(x^3) and \\sum_{i=1}^n x_i^3, read as power sums."""

from __future__ import annotations

import re

from flint import fmpq

from symsos.syntax.calculus import NotPolynomial, in_powers_of, sum_of
from symsos.syntax.cursor import FACTOR_STARTS
from symsos.syntax.expressions import Expression, Literal, Name, Power, Product, excerpt, names_in
from symsos.syntax.parser import Parser
from symsos.syntax.tokens import Token

_COORDINATE = re.compile("x(?:_[A-Za-z])?")
_INDEXED_FUNCTION = re.compile("[peh]_[0-9]+")
_LIMITS = re.compile(r"(?:\\?sum|[∑Σ])(?:\\limits)?(?:_(?P<index>[A-Za-z])(?:=(?P<first>\w+))?)?(?:\^(?P<last>\w+))?")


class CoordinateSumParser(Parser):
    def _operation(self, token: Token) -> Expression:
        if token.kind == "total" and self.vocabulary.has_dimension:
            return self._over_coordinates(token, is_call=False)
        return super()._operation(token)

    def _named(self, token: Token) -> Expression:
        """p_3 is p3. Outside a text with sums, where it could be one that has slipped out of its sum, x_i is x."""
        if self.vocabulary.has_dimension and not self.vocabulary.is_given(token.text):
            if token.text == "sum" and self.next.kind == "(":
                with self._nested(token):
                    return self._over_coordinates(token, is_call=True)
            if _INDEXED_FUNCTION.fullmatch(token.text):
                return super()._named(token._replace(text=token.text.replace("_", "")))
            if token.text == "x_i" and not any(other.kind == "total" or other.text == "sum" for other in self.tokens):
                return super()._named(token._replace(text="x"))
        return super()._named(token)

    def _over_coordinates(self, sign: Token, is_call: bool) -> Expression:
        """Like a function if it is written sum(...), and else like the sign of summation, over the next product."""
        divides = self.position > 1 and self.tokens[self.position - 2].kind in ("/", "//")
        dimension = str(self.vocabulary.dimension)
        index = self._index_of(sign, dimension)
        term = self.atom() if is_call else self._product()
        # Brackets round a single power can only be those of the function.
        runs_on = self.next.kind in FACTOR_STARTS or (self.next.kind == "^" and not isinstance(term, Name | Power))
        if (is_call and runs_on) or (not is_call and divides and isinstance(term, Product)):
            raise self.error("ambiguous: it is not clear where this sum ends; write brackets round it", sign)
        size = Literal(fmpq(int(dimension))) if dimension.isdigit() else Name(dimension)
        try:
            return _summed(term, self._coordinate_in(term, index, sign), size)
        except NotPolynomial:
            raise self.error(f"a sum needs a polynomial in its coordinate, and {excerpt(term)} is none", sign) from None

    def _index_of(self, sign: Token, dimension: str) -> str | None:
        limits = _LIMITS.fullmatch(re.sub(r"[{}\s]", "", sign.text))
        if limits is None or limits["first"] not in (None, "1") or limits["last"] not in (None, dimension):
            advice = "for a sum over pairs, nest two sums or use e2"
            raise self.error(f"a sum must run over one index from 1 to {dimension}; {advice}", sign)
        index: str | None = limits["index"]
        return index

    def _coordinate_in(self, term: Expression, index: str | None, sign: Token) -> str:
        found = sorted(filter(_COORDINATE.fullmatch, names_in(term)))
        if index is not None and "x" in found:
            raise self.error(f"ambiguous: here x could be x_{index} or another coordinate; write x_{index}", sign)
        if index is not None:
            return f"x_{index}"
        if len(found) != 1:
            raise self.error("a sum without an index must hold exactly one of x, x_i, x_j, ...", sign)
        return found[0]


def _summed(term: Expression, coordinate: str, size: Expression) -> Expression:
    """The term multiplied out, with p_j for each power of the coordinate."""
    return sum_of([(c, [*factors, Name(f"p{j}") if j else size]) for c, factors, j in in_powers_of(coordinate, term)])
