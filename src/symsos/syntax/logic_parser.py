"""Reads statements and constraints with logic: not, and, or and implies bind in that order."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from symsos.syntax.conjunctions import Item, links_of
from symsos.syntax.cursor import CLOSING, nesting_change, outermost
from symsos.syntax.formulas import FormulaParser
from symsos.syntax.logic import FALSE, TRUE, Formula, equivalence, implication, joined, negation, operands
from symsos.syntax.relations import RELATIONS, Chain, Link
from symsos.syntax.sets import links_of_membership, starts_membership
from symsos.syntax.tokens import Token

_LOGIC = {"or", "xor", "not", "implies", "->", "iff", "truth", "!="}
_CALLS = {"And": "and", "Or": "or", "Implies": "implies"}  # as SymPy and Mathematica print them
_MOST_EQUIVALENCES = 8  # each writes its sides out twice


class LogicParser(FormulaParser):
    relations = (*RELATIONS, "!=")
    _is_statement = False

    @property
    def has_logic(self) -> bool:
        """Whether the text is more than a conjunction of ordinary relations."""
        return any(t.kind in _LOGIC or (t.kind == "!" and self._is_exclamation(k)) for k, t in enumerate(self.tokens))

    def _is_compound(self) -> bool:
        """Whether it has logic, or several relations before its quantifier, or one in brackets."""
        own = takewhile(lambda token: token.kind not in ("for", "forall"), self.tokens[self.position :])
        relations = sum(2 if token.kind == "in" else token.kind in RELATIONS for token in own)
        return self.has_logic or self._starts_operand() or relations > 1

    def any_statement(self) -> tuple[Chain | Formula, list[Link]]:
        """With the constraints that its quantifiers bring. It is a chain if it has one relation or none."""
        links = self._leading_quantifiers()
        statement, more = self._compound_statement() if self._is_compound() else self.statement()
        return statement, [*links, *more]

    def _compound_statement(self) -> tuple[Formula, list[Link]]:
        self._is_statement, links = True, []
        formula = self._formula()
        if self.next.kind == ",":
            self.take()
        quantifier = self.next
        if self._take_for_all():
            if any(token.kind == "iff" for token in self.tokens):
                sentence = (
                    'this "for all" is read as of the whole equivalence; leave it out for that; '
                    "one side cannot have a quantifier of its own"
                )
                self.warn("quantifier", sentence, quantifier)
            links += self._trailing_quantifier(Chain(formula.sides, []))
        self.finish()
        return formula, links

    def compound_constraints(self) -> Sequence[Formula]:
        formula = self._formula()
        if self.next.kind in ("for", "forall"):
            raise self.error('a constraint cannot have a "for all" of its own')
        self.finish()
        return operands("and", formula)

    def _formula(self, lists: bool = True) -> Formula:
        """Without `lists` a comma ends it, as between the arguments of Or(...)."""
        first, left = self.position, self._implication(lists)
        if self.next.kind != "iff":
            return left
        sign, right = self.take(), self._implication(lists, is_operand=True)
        if any(token.kind in ("implies", "->") for token in outermost(self.tokens[first : self.position])):
            sentence = "an equivalence is read as looser than an implication, unlike in Coq; write brackets"
            self.warn("iff", sentence, sign)
        return self._equivalence(left, sign, right)

    def _equivalence(self, left: Formula, sign: Token, right: Formula) -> Formula:
        if self.next.kind == sign.kind:
            raise self.error(f"ambiguous: a chain of {sign.text} has several readings; write brackets")
        if sum(1 for token in self.tokens if token.kind in ("iff", "xor")) > _MOST_EQUIVALENCES:
            raise self.error(f"one text may have iff and xor at most {_MOST_EQUIVALENCES} times", sign)
        return equivalence(left, right)

    def _implication(self, lists: bool, is_operand: bool = False) -> Formula:
        has_if = self.next.kind == "implies" and self._take_words("if")
        premise, comma = self._disjunction(lists)
        if has_if and self.next.kind == ",":
            self.take()
        word = self.next.text.lower()
        if self.next.kind not in ("implies", "->") and not has_if:
            if comma and (is_operand or self.next.kind == "iff"):
                raise self._doubtful(comma)
            if comma and self._is_statement and not self.depth:
                sentence = (
                    f'this {comma.text} is read as "and"; write that to prove both, or give a hypothesis in --given'
                )
                self.warn("comma", sentence, comma)
            return premise
        if word == "if" or has_if != (word == "then"):
            raise self.error('write "A implies B" or "if A then B"')
        with self._nested(self.take()):
            return implication(premise, self._implication(lists, is_operand=True))

    def _disjunction(self, lists: bool) -> tuple[Formula, Token | None]:
        """With a comma or semicolon that joins two of its relations, if there is one."""
        parts = [self._all_of(lists)]
        sign = self.next
        while self.next.kind == "or" or (self.next.kind == "xor" and len(parts) == 1):
            self.take()
            parts.append(self._all_of(lists))
            if self.next.kind in ("or", "xor") and "xor" in (sign.kind, self.next.kind):
                raise self.error("ambiguous: xor beside or or xor has several readings; write brackets")
        if len(parts) == 1:
            return parts[0]
        if comma := next((comma for _, comma in parts if comma), None):
            raise self._doubtful(comma)
        if sign.kind == "xor":
            return negation(self._equivalence(parts[0][0], sign, parts[1][0])), None
        return joined("or", (part for part, _ in parts)), None

    def _doubtful(self, comma: Token) -> Exception:
        advice = "write brackets, or give the constraints one by one"
        return self.error(f"ambiguous: this {comma.text} could bind tightly like and, or loosely; {advice}", comma)

    def _all_of(self, lists: bool) -> tuple[Formula, Token | None]:
        parts: list[Formula] = []
        items: list[Item] = []
        separator, comma, follows_relation = "", None, False
        while True:
            start = self.next
            if starts_membership(self):
                parts += [*links_of(items, self.error), *links_of_membership(self)]
                items, follows_relation = [], True
            elif self._starts_operand():
                parts += [*links_of(items, self.error), self._operand()]
                items, follows_relation = [], True
            else:
                items.append(Item(self._chain(), start, separator == ","))
                follows_relation |= bool(items[-1].chain.relations)
            if self._is_decimal_comma():
                raise self.error("ambiguous: write decimals with a point, and a space after a comma")
            if self.next.kind == ",":
                after = self.tokens[self.position + 1]
                if not lists or after.kind in ("for", "forall") or after.text.lower() == "then":
                    break
            if self.next.text in (",", ";") and follows_relation:
                comma = self.next
            if self.next.text == "=>" and items and not follows_relation:
                raise self.error("=> is an implication, and needs a relation before it; for at least, write >=")
            if not (separator := self._take_separator()):
                break
            if separator not in (",", "and"):
                parts += links_of(items, self.error)
                items = []
        return joined("and", [*parts, *links_of(items, self.error)]), comma

    def _is_exclamation(self, position: int) -> bool:
        """Whether this is the ! of C and Mathematica, and no factorial."""
        follows_value = position > 0 and self.tokens[position - 1].kind in ("number", "name", *CLOSING.values())
        return self.tokens[position].kind == "!" and not follows_value

    def _is_call(self) -> bool:
        return self.next.text in _CALLS and self.next.kind != "name" and self.tokens[self.position + 1].kind in CLOSING

    def _starts_operand(self) -> bool:
        if self.next.kind in ("not", "truth") or self._is_exclamation(self.position) or self._is_call():
            return True
        depth = 0
        for position in range(self.position, len(self.tokens)):
            depth += nesting_change(self.tokens[position])
            if depth <= 0 or self.tokens[position].kind in (*self.relations, "truth", "in"):
                break
        return depth > 0 and self.tokens[position].kind != "end"

    def _operand(self) -> Formula:
        """A negation, a truth value, a formula in brackets or a call."""
        is_call, token = self._is_call(), self.take()
        if token.kind == "truth":
            return TRUE if token.text.lower() == "true" else FALSE
        with self._nested(token):
            if token.kind in ("not", "!"):
                if starts_membership(self):
                    return negation(joined("and", links_of_membership(self)))
                if self._starts_operand():
                    return negation(self._operand())
                start = self.next
                return negation(joined("and", links_of([Item(self._chain(), start, False)], self.error)))
            closing = CLOSING[(self.take() if is_call else token).kind]
            parts = [self._formula(lists=not is_call)]
            while is_call and self.next.kind == ",":
                self.take()
                parts.append(self._formula(lists=False))
        self.expect(closing, f"expected {closing}")
        if token.text != "Implies":
            return joined(_CALLS.get(token.text, "and"), parts)
        if len(parts) != 2:
            raise self.error("Implies takes 2 arguments", token)
        return implication(*parts)

    def _chain(self) -> Chain:
        start, chain = self.next, super()._chain()
        if "!=" in chain.relations and len(chain.relations) > 1:
            raise self.error('ambiguous: in a chain, != could also compare the ends; join the parts by "and"', start)
        return chain
