"""Reads a statement, its constraints and its definitions together, so that they agree on what each name is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpq

from symsos.errors import InputError
from symsos.syntax.expressions import Expression, Literal, Name, excerpt, names_in, renamed
from symsos.syntax.formulas import DEFINITION_FORM, FormulaParser
from symsos.syntax.from_objects import conjuncts, has_logic, to_chain, to_formula
from symsos.syntax.logic import Connective, Formula, operands, with_links
from symsos.syntax.logic_parser import LogicParser
from symsos.syntax.matrix_relations import in_scalars
from symsos.syntax.names import doubtful_names, unlikely_variables
from symsos.syntax.relations import Chain, Link
from symsos.syntax.symbols import Symbols
from symsos.syntax.tokens import error_at, warn_at
from symsos.syntax.vocabulary import Definition, Vocabulary


@dataclass(frozen=True)
class Sources:
    """What the user wrote, with the defined names written out. Matrices in constraints have become their minors."""

    statement: Chain  # empty if there is a `formula`
    constraints: list[Link]
    symbols: Symbols
    formula: Formula | None = None  # a statement that is more than one inequality
    conditions: Sequence[Formula] = ()  # the constraints that have logic or !=

    @property
    def expressions(self) -> list[Expression]:
        formulas = [*([self.formula] if self.formula else []), *self.constraints, *self.conditions]
        return [*self.statement.sides, *(side for formula in formulas for side in formula.sides)]

    @property
    def names(self) -> set[str]:
        return set().union(*map(names_in, self.expressions))


def read_sources(
    statement: object,
    given: Sequence[object] = (),
    where: Sequence[object] = (),
    variables: Sequence[str] | None = None,
    dimension: str | None = None,
) -> Sources:
    """Each source is text, or an object of SymPy or python-flint. `variables` are those that the user listed."""
    symbols, vocabulary = Symbols(), Vocabulary(variables or (), dimension=dimension)

    def converted(source: object) -> str | Chain:
        if isinstance(source, str):
            return source
        chain = to_chain(source, symbols)
        vocabulary.take_note_of_symbols(set().union(*map(names_in, chain.sides)))
        return chain

    def with_logic(source: object) -> str | Chain | Formula:
        if not has_logic(source):
            return converted(source)
        formula = to_formula(source, symbols)
        vocabulary.take_note_of_symbols(set().union(*map(names_in, formula.sides)))
        return formula

    main, definitions = with_logic(statement), list(map(converted, where))
    conditions = [with_logic(part) for source in given for part in conjuncts(source)]
    texts = [source for source in (main, *conditions, *definitions) if isinstance(source, str)]
    vocabulary.take_note(texts)
    _define(definitions, vocabulary)
    if dimension in vocabulary.defined | vocabulary.parameters:
        raise InputError(f"{dimension} is the dimension, so it cannot be defined or be a parameter")
    claimed, quantified = _statement(main, vocabulary)
    stated = [*quantified, *(part for condition in conditions for part in _constraints(condition, vocabulary))]
    parts = [part for formula in stated for part in operands("and", with_links(formula, in_scalars))]
    links = [part for part in parts if isinstance(part, Link) and part.relation != "!="]
    others = [part for part in parts if isinstance(part, Connective) or part.relation == "!="]
    for radicand in dict.fromkeys(symbols.principal_radicands):
        domain = Link(renamed(radicand, vocabulary.meanings), ">=", Literal(fmpq(0)))
        links += [] if domain in links else [domain]
    if isinstance(claimed, Chain):
        sources = Sources(claimed, links, symbols, None, others)
    else:
        sources = Sources(Chain([], []), links, symbols, with_links(claimed, in_scalars), others)
    if uncalled := sorted(sources.names & vocabulary.functions.keys()):
        raise InputError(f"{uncalled[0]} is defined with parameters, so it needs arguments")
    if variables is None:
        _check_names(sources, texts, vocabulary)
    for name in sorted(vocabulary.defined & symbols.keys()):
        if symbols.sign_constraints(name) or symbols.is_integer(name):
            raise InputError(f"{name} is defined, so its SymPy symbol cannot have assumptions; state them in given")
    return sources


def _statement(source: str | Chain | Formula, vocabulary: Vocabulary) -> tuple[Chain | Formula, list[Link]]:
    """A chain if it is an expression or one inequality. The constraints of its quantifier come with it."""
    statement: Chain | Formula
    if isinstance(source, str):
        statement, links = LogicParser(source, vocabulary).any_statement()
    elif isinstance(source, Chain):
        statement, links = _written_out(source, vocabulary), []
    else:
        statement, links = _formula_written_out(source, vocabulary), []
    if isinstance(statement, Link) and statement.relation not in ("=", "!="):
        return Chain(statement.sides, [statement.relation]), links
    if isinstance(statement, Chain) and statement.relations == ["="]:
        return statement.links[0], links
    return statement, links


def _formula_written_out(formula: Formula, vocabulary: Vocabulary) -> Formula:
    return with_links(formula, lambda link: _written_out(Chain(link.sides, [link.relation]), vocabulary).links[0])


def _constraints(source: str | Chain | Formula, vocabulary: Vocabulary) -> Sequence[Formula]:
    if isinstance(source, str):
        parser = LogicParser(source, vocabulary)
        return parser.compound_constraints() if parser.has_logic else parser.constraints()
    if not isinstance(source, Chain):
        return [_formula_written_out(source, vocabulary)]
    if not source.relations:
        text = excerpt(source.sides[0])
        raise InputError(f'the constraint {text} has no relation; write it as "{text} >= 0" or with =')
    return _written_out(source, vocabulary).links


def _written_out(chain: Chain, vocabulary: Vocabulary) -> Chain:
    return Chain([renamed(side, vocabulary.meanings) for side in chain.sides], chain.relations)


def _define(definitions: Sequence[str | Chain], vocabulary: Vocabulary) -> None:
    for text in (source for source in definitions if isinstance(source, str)):
        vocabulary.expect_definitions(text)
    used: set[str] = set()
    for source in definitions:
        for definition in _definitions_in(source, vocabulary):
            name, parameters, body = definition
            used |= names_in(body) - set(parameters)
            is_known = name in vocabulary.meanings or name in vocabulary.functions
            if is_known or name in vocabulary.listed or name in used:
                raise InputError(f"{name} cannot be defined: it is a variable, or is used before its definition")
            if parameters:
                vocabulary.functions[name] = definition
            else:
                vocabulary.meanings[name] = body
            vocabulary.defined.add(name)


def _definitions_in(source: str | Chain, vocabulary: Vocabulary) -> Iterator[Definition]:
    if isinstance(source, str):
        yield from FormulaParser(source, vocabulary).definitions()
    elif source.relations == ["="] and isinstance(source.sides[0], Name):
        yield Definition(source.sides[0].name, (), renamed(source.sides[1], vocabulary.meanings))
    else:
        raise InputError(DEFINITION_FORM)


def _check_names(sources: Sources, texts: Sequence[str], vocabulary: Vocabulary) -> None:
    """Of variables that are typed and not listed."""
    names, claimed = sources.names, sources.formula.sides if sources.formula else sources.statement.sides
    doubtful = list(doubtful_names(names, vocabulary.defined | vocabulary.parameters))
    undeclared = {name for name in names if not vocabulary.is_declared(name)}
    unlikely = list(unlikely_variables(undeclared, set[str]().union(*map(names_in, claimed))))
    if not doubtful and not unlikely:
        return
    places: dict[str, tuple[str, int]] = {}
    for text in texts:
        for token in vocabulary.tokens(text):
            places.setdefault(token.text, (text, token.start))
    for name, advice in doubtful:
        if name in places:
            raise error_at(*places[name], f"ambiguous: {advice}, or list all variables with --variables")
    for name, other in unlikely:
        if name in places:
            sentence = f"{name} is read as one real variable; if so list it in --variables, but it could be {other}"
            warn_at(*places[name], f"name {name}", sentence)
