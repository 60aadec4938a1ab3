"""Reads the three kinds of text in a problem: its statement, its constraints and its definitions."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise, takewhile

from flint import fmpq

from symsos.syntax.calculus import calculus_in, substituted
from symsos.syntax.conjunctions import Item, links_of
from symsos.syntax.coordinate_sums import CoordinateSumParser
from symsos.syntax.cursor import CLOSING, FACTOR_STARTS, nesting_change, outermost
from symsos.syntax.expressions import Expression, Literal, Name, names_in
from symsos.syntax.letters import GREEK
from symsos.syntax.notations import PROSE, WHOLE_TYPES
from symsos.syntax.pasted import is_real_type
from symsos.syntax.relations import RELATIONS, Chain, Link
from symsos.syntax.sets import links_of_membership, links_of_set, starts_membership
from symsos.syntax.tokens import Token
from symsos.syntax.vocabulary import Definition

DEFINITION_FORM = 'a definition has the form "name = expression" or "name(u, v) = expression"'
_FACTOR_ENDS = {"name", "number", "ratio", "!", *CLOSING.values()}
_ALL = ("all", "any", "each", "every")
_SIGNS = {"positive": ">", "nonnegative": ">=", "negative": "<", "nonpositive": "<="}
_CONDITION_STARTS = (("with",), ("where",), ("such", "that"), ("satisfying",))


class FormulaParser(CoordinateSumParser):
    relations: Sequence[str] = RELATIONS

    def statement(self) -> tuple[Chain, list[Link]]:
        """The statement, and the constraints that its quantifier brings, as in "for all x > 0"."""
        links = self._leading_quantifiers()
        chain = self._chain()
        if self.next.kind == "," and self.tokens[self.position + 1].kind in ("for", "forall"):
            self.take()
        if self._take_for_all():
            links += self._trailing_quantifier(chain)
        elif self.next.kind == "and" or (self.next.kind == "," and chain.relations and not self._is_decimal_comma()):
            raise self.error('one relation must stand here; hypotheses follow a "for all x with", or belong in --given')
        self.finish()
        return chain, links

    def constraints(self) -> list[Link]:
        links = self._conjunction()
        start = self.next
        if self._take_for_all() and not (self.vocabulary.has_dimension and self._take_words("x")):
            raise self.error('a constraint cannot have a "for all" of its own', start)
        self.finish()
        return links

    def definitions(self) -> Iterator[Definition]:
        """The caller adds each to the vocabulary before the next is read."""
        while True:
            name = self.expect("name", DEFINITION_FORM)
            parameters = self._parameters() if self.next.kind == "(" else ()
            self.expect("=", DEFINITION_FORM)
            yield Definition(name.text, parameters, self.sum() if parameters else self.side())
            if self.next.kind in RELATIONS:
                raise self.error(DEFINITION_FORM)
            if self._is_decimal_comma() or not self._take_separator():
                return self.finish()

    def _parameters(self) -> tuple[str, ...]:
        names: list[str] = []
        while not names or self.next.kind == ",":
            self.take()
            name = self.expect("name", DEFINITION_FORM)
            if name.text in names or name.text in self.vocabulary.defined:
                raise self.error(f"the name {name.text} is taken, so it cannot be a parameter", name)
            names.append(name.text)
        self.expect(")", DEFINITION_FORM)
        return tuple(names)

    def _named(self, token: Token) -> Expression:
        function = self.vocabulary.functions.get(token.text)
        if function is None:
            return super()._named(token)
        if self.next.kind != "(":
            raise self.error(f"{token.text} needs arguments, as in {token.text}({', '.join(function.parameters)})")
        arguments = self._arguments(token, len(function.parameters))
        images = dict(zip(function.parameters, arguments))
        self._check_function_of_variables(function, images, token)
        with self._located(token):
            body = substituted(function.body, images)
        return self._counted(body, token)

    def _check_function_of_variables(self, function: Definition, images: Mapping[str, Expression], call: Token) -> None:
        """After g = x*y and P(x) = diff(g, y), P(y) could also be the derivative's value at x = y."""
        for operand, variable, *_ in (operation.arguments for operation in calculus_in(function.body)):
            variables = set[str]().union(*map(names_in, self.vocabulary.meanings.values()))
            by = names_in(variable) - images.keys()
            if any(by & names_in(images[name]) for name in names_in(operand) & variables & images.keys()):
                sentence = (
                    f"the arguments of {call.text} are put in before its derivative or integral is taken; for that, "
                    "give it parameters that are no variables; for the other order, define the result as a name first"
                )
                self.warn(f"order {call.text}", sentence, call)

    def _conjunction(self) -> list[Link]:
        links: list[Link] = []
        items: list[Item] = []
        separator = ""
        while True:
            if starts_membership(self):
                links += links_of(items, self.error) + links_of_membership(self)
                items = []
            elif self._starts_group():
                links += links_of(items, self.error) + self._group()
                items = []
            else:
                start = self.next
                items.append(Item(self._chain(), start, separator == ","))
            if self._is_decimal_comma():
                whole, decimals = self.tokens[self.position - 1].text, self.tokens[self.position + 1].text
                raise self.error(
                    f"ambiguous: {whole},{decimals} could be the number {whole}.{decimals}, or {whole} and then "
                    f"{decimals}; write decimals with a point, and a space after a comma"
                )
            separator = self._take_separator()
            is_over = self.next.kind in ("end", "for", "forall", ":", *CLOSING.values()) or self._starts_condition(
                self.next
            )
            if not separator and not is_over:
                self.finish()
            if not separator:
                return links + links_of(items, self.error)
            if separator not in (",", "and"):  # only these two also join a list of names
                links += links_of(items, self.error)
                items = []

    def _take_separator(self) -> str:
        """Returns the comma, the word and, or a symbol for it; nothing if there is none."""
        separator = self.take().text if self.next.kind == "," else ""
        if self.next.kind == "and":
            separator = self.take().text.lower()
        return separator

    def _is_decimal_comma(self) -> bool:
        if self.next.kind != ",":
            return False
        before, after = self.tokens[self.position - 1], self.tokens[self.position + 1]
        return before.kind == after.kind == "number" and not after.gap and not self.next.gap

    def _starts_group(self) -> bool:
        """Whether relations in brackets follow, as in (x > 0) & (y > 0) or And(x > 0, y > 0)."""
        first = self.position + 1 if self.next.kind == "and" and self.next.text.isalpha() else self.position
        depth = 0
        for position in range(first, len(self.tokens)):
            depth += nesting_change(self.tokens[position])
            if depth <= 0:
                break
            if self.tokens[position].kind in (*RELATIONS, "!=", "in"):
                return True
        return False

    def _group(self) -> list[Link]:
        if self.next.kind == "and":
            self.take()
        opening = self.take()
        with self._nested(opening):
            links = self._conjunction()
        self.expect(CLOSING[opening.kind], f"expected {CLOSING[opening.kind]}")
        return links

    def _chain(self) -> Chain:
        start, sides, relations = self.next, [self.side()], []
        while self.next.kind in self.relations:
            relations.append(self.take().kind)
            first = self.position
            sides.append(self.side())
            if self.next.kind in self.relations:
                self._refuse_run_together(self.tokens[first : self.position], not names_in(sides[0]))
        if {"<", ">"} <= {relation[0] for relation in relations}:
            sentence = 'a chain with < and > is read link by link; write "and" between the links, or else "implies"'
            self.warn("chain", sentence, start)
        return Chain(sides, relations)

    def _refuse_run_together(self, middle: Sequence[Token], starts_with_constant: bool) -> None:
        """In "a > 0 b > 0" the middle of the chain is no product: a separator is missing, or is a word unknown here."""
        depth = 0
        for before, token in pairwise(middle):
            depth += nesting_change(before)
            if depth or not token.gap or before.kind not in _FACTOR_ENDS:
                continue
            is_wide = "quad" in token.gap or "  " in token.gap or "\t" in token.gap
            is_suspect = is_wide or not starts_with_constant or self._is_unknown_word(token)
            if (token.kind in FACTOR_STARTS and is_suspect) or (token.starts_line and token.kind in ("+", "-")):
                advice = 'write "and" between relations, and * in a product'
                raise self.error(f"ambiguous: this could continue a chain or start another relation; {advice}", token)

    def _is_unknown_word(self, token: Token) -> bool:
        is_word = token.kind == "name" and len(token.text) > 1 and token.text.isalpha()
        return is_word and token.text.lower() not in {*GREEK, *self.vocabulary.listed, *self.vocabulary.defined}

    def _take_words(self, *words: str) -> bool:
        found = tuple(token.text.lower() for token in self.tokens[self.position : self.position + len(words)])
        if found == words:
            for _ in words:
                self.take()
        return found == words

    def _take_for_all(self) -> bool:
        if self.next.kind not in ("for", "forall"):
            return False
        if self.take().kind == "for":
            any(self._take_words(word) for word in _ALL)
        return True

    def _leading_quantifiers(self) -> list[Link]:
        """As in "for all real x, y: ...", "forall x y : R, ...", "∀ x > 0, ..." and "∀x::real. ..."."""
        links: list[Link] = []
        while self._take_for_all():
            start, relation = self.next, self._adjectives()
            if self._has_colon():
                links += self._bound(relation)
                is_closed = self._take_words(":") or (_is_reals(self.previous) and self._take_end_of_binder())
            else:
                links += self._bound_up_to_comma(relation)
                is_closed = self._take_end_of_binder() and not any(token.kind == "," for token in self._at_this_depth())
            if not is_closed:
                raise self.error('write "for all x, y: STATEMENT" or "STATEMENT for all x, y"', start)
        return links

    def _at_this_depth(self) -> Iterator[Token]:
        """The coming tokens that stand in no further bracket, up to the next quantifier."""
        return outermost(takewhile(lambda token: token.kind not in ("for", "forall"), self.tokens[self.position :]))

    def _has_colon(self) -> bool:
        """Or the type of "forall x, y in R, ...", which also ends the list of names."""
        tokens = pairwise(self._at_this_depth())
        return any(token.kind == ":" or (token.kind == "in" and _is_reals(after)) for token, after in tokens)

    def _take_end_of_binder(self) -> bool:
        return self.next.kind in (",", ".") and bool(self.take())

    def _bound_up_to_comma(self, relation: str | None) -> list[Link]:
        """Names with spaces between them, perhaps in brackets, and then perhaps a relation or a set for each."""
        names, kinds = [], ("name", "(", ")", ",") if self._lists_names() else ("name", "(", ")")
        while self.next.kind in kinds:
            if (token := self.take()).kind == "name":
                names.append(self._bound_name(token))
        links = _signs(names, relation)
        if self.next.kind == "in":
            links += links_of_set(self, list(map(Name, names)))
        elif self.next.kind in self.relations:
            bound, limit = self.take().kind, self.expression()
            links += [Link(Name(name), bound, limit) for name in names]
        return links

    def _lists_names(self) -> bool:
        """Whether distinct names with commas share a relation or a set, as in "∀ x, y > 0, ..."."""
        head = list(takewhile(lambda token: token.kind in ("name", ","), self._at_this_depth()))
        names, after = [token.text for token in head[::2]], self.peek(len(head))
        is_list = (
            len(head) % 2 == 1 and all(token.kind == "," for token in head[1::2]) and len(set(names)) == len(names)
        )
        commas = sum(1 for token in self._at_this_depth() if token.kind == ",")
        return is_list and after.kind in ("in", *self.relations) and commas == len(names)

    def _trailing_quantifier(self, statement: Chain) -> list[Link]:
        """As in "for all positive x, y", "for all x > 0" or "for all real x, y with x + y = 1"."""
        return self._bound(self._adjectives(), set().union(*map(names_in, statement.sides)))

    def _bound(self, relation: str | None, used: Collection[str] | None = None) -> list[Link]:
        """What a quantifier says of its names, which have this relation to zero. Its statement has `used` these."""
        start, links = self.next, []
        if self._has_relation_next():
            links = self._conjunction()
            names = sorted({name for link in links for name in names_in(link.left) | names_in(link.right)})
            has_reals = any(token.kind == "reals" for token in self.tokens[self.tokens.index(start) : self.position])
            if relation and (has_reals or any(all(map(names_in, link.sides)) for link in links)):
                raise self.error(
                    "ambiguous: it is not clear which of these have that sign; state it with --given", start
                )
        else:
            names = self._bound_names()
            strangers = [] if used is None else [name for name in names if name not in {*used, *self.vocabulary.listed}]
            if words := [name for name in strangers if name.isalpha() and len(name) > 1]:
                advice = "all variables are real, and constraints belong in --given"
                raise self.error(f"cannot read {words[0]}, which is not in the statement; {advice}", start)
            links = self._type_of(names)
        if any(self._take_words(*words) for words in _CONDITION_STARTS):
            links += self._conjunction()
        return _signs(names, relation) + links

    def _starts_condition(self, token: Token) -> bool:
        return any(token.text.lower() == words[0] for words in _CONDITION_STARTS)

    def _has_relation_next(self) -> bool:
        """Whether the quantifier has a relation or an interval, and so more than names and their type."""
        tokens = self.tokens[self.position :]
        for token, after in pairwise(tokens):
            ends_binder = token.kind == "in" and _is_reals(after) and self.tokens[0].kind in ("for", "forall")
            if token.kind == ":" or ends_binder or self._starts_condition(token):
                break
            if token.kind in self.relations or (token.kind == "in" and not _is_reals(after)):
                return True
        return False

    def _adjectives(self) -> str | None:
        """Takes words such as "positive real numbers", and returns the relation to zero that they state."""
        relation = next((relation for word, relation in _SIGNS.items() if self._take_words(word)), None)
        if self._take_words("real") or self._take_words("reals"):
            self._take_words("numbers")
        return relation

    def _bound_names(self) -> list[str]:
        stops = ["in", *(words[0] for words in _CONDITION_STARTS)]
        names: list[str] = []
        while not names or (self.next.kind == "name" and self.next.text.lower() not in stops):
            names.append(self._bound_name(self.expect("name", "expected a variable")))
            self._take_separator()
        return names

    def _bound_name(self, name: Token) -> str:
        if name.text in self.vocabulary.defined:
            raise self.error(f"{name.text} is defined, so it is no variable", name)
        if PROSE.fullmatch(name.text) and not self.vocabulary.is_given(name.text):
            raise self.error(
                f"cannot read {name.text}; all variables are real, and constraints belong in --given", name
            )
        return name.text

    def _type_of(self, names: Sequence[str]) -> list[Link]:
        """Takes "in R", "in R^+" or ": R", if one follows."""
        if self.next.kind == "in" or self.next.text == "in":
            return links_of_set(self, list(map(Name, names)))
        if self.next.kind == ":" and self.peek(2).kind in (",", ".", "end") and is_real_type(self.peek()):
            self.take()
            self.take()
        elif self.next.kind == ":" and self.peek(2).kind in (",", ".") and self.peek().text.lower() in WHOLE_TYPES:
            raise self.error("all variables are real; constraints belong in --given", self.peek())
        return []


def _is_reals(token: Token) -> bool:
    """Whether it names the reals, or a half line."""
    return token.kind == "reals" or is_real_type(token)


def _signs(names: Sequence[str], relation: str | None) -> list[Link]:
    return [Link(Name(name), relation, Literal(fmpq(0))) for name in names] if relation else []
