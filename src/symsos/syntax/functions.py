"""Reads powers, roots, abs, min, max, calculus, and cos, sin and tan of multiples of pi, however they are spelled."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from flint import fmpq

from symsos.errors import InputError
from symsos.syntax.cursor import CLOSING, FACTOR_STARTS, Cursor, nesting_change
from symsos.syntax.expressions import (
    Call,
    Expression,
    Literal,
    Name,
    Power,
    Product,
    Sum,
    circular_constant,
    excerpt,
    names_in,
    radical,
    renamed,
)
from symsos.syntax.notations import ARGUMENT_COUNTS, CIRCULAR, FUNCTIONS, NEED_ARGUMENTS, PI
from symsos.syntax.pasted import OPENING
from symsos.syntax.relations import RELATIONS
from symsos.syntax.tokens import Token
from symsos.syntax.usage import is_word
from symsos.verifier import MAX_DEGREE, MAX_DIGITS, MAX_NESTING

_SIGNS_OF_ROOTS = {"∛": 3, "∜": 4}
_HIGHEST_DERIVATIVE = MAX_NESTING // 4  # each is a call, whose brackets the verifier counts twice
_ARGUMENT_STARTS = {"name", "number", "ratio", "sqrt", *CLOSING}


class FunctionParser(Cursor):
    def _starts_call(self, name: Token) -> bool:
        """With its arguments in brackets or, as in Lean, Coq and Isabelle, after spaces."""
        if not self.is_function(name):
            return False
        if self.next.kind in OPENING:
            return True
        if FUNCTIONS[name.text.lower()] in CIRCULAR:
            return self.next.kind == "frac"
        is_variable = name.text in self.vocabulary.usage.values and name.text.lower() not in NEED_ARGUMENTS
        return self.next.kind in _ARGUMENT_STARTS and not is_variable

    def _call(self, name: Token) -> Expression:
        function = FUNCTIONS[name.text.lower()]
        if function in CIRCULAR:
            return self._circular(function, name)
        first, *others = arguments = self._applied_to(name, function)
        match function:
            case "sqrt" | "cbrt":
                return self._radical(first, 1, 2 if function == "sqrt" else 3, name)
            case "root":
                return self._radical(first, 1, self._index(others[0], name), name)
            case "power":
                return self._raised(first, self._constant(others[0], name, "an exponent"), name)
            case "square" | "reciprocal":
                return self._raised(first, fmpq(2 if function == "square" else -1), name)
            case "hypot":
                return self._radical(Sum(tuple((False, Power(leg, 2)) for leg in arguments)), 1, 2, name)
        return Call(function, tuple(arguments))

    def _applied_to(self, name: Token, function: str) -> Sequence[Expression]:
        """The function's arguments. Those of min and max may stand in one list, as in max([a, b])."""
        count, takes_more = ARGUMENT_COUNTS.get(function, 1), function in ("min", "max", "hypot")
        is_bracketed = self.next.kind in OPENING
        if takes_more and is_bracketed and self._holds_one_list():
            closing = CLOSING[self.take().kind]
            arguments = list(self._arguments(name, None))
            self.expect(closing, f"expected {closing}")
        else:
            arguments = list(self._arguments(name, None)) if is_bracketed else []
        if len(arguments) < count:
            with self._nested(name):
                while len(arguments) < count and self.next.kind in _ARGUMENT_STARTS and self.next.gap:
                    arguments.append(self.atom())
            if takes_more and name is self.tokens[0] and not any(token.kind in RELATIONS for token in self.tokens):
                sentence = (
                    f"{name.text} is read as a function of the next two factors; write {name.text}(a, b) for that"
                )
                self.warn(
                    "objective", f"{sentence}, and else leave it out, as bound finds a least or greatest value", name
                )
            if len(arguments) == count and self.next.kind in FACTOR_STARTS:
                raise self.error(f"ambiguous: this could be inside {name.text} or outside it; write brackets, or *")
        if function in ("min", "max") and len(arguments) < 2:
            advice = "variables are numbers, so list the entries of a vector"
            raise self.error(f"{name.text} needs two arguments or more, as in {function}(a, b); {advice}", name)
        if len(arguments) < count or (len(arguments) > count and not takes_more):
            wanted = "1 argument" if count == 1 else f"{count} arguments"
            raise self.error(f"{name.text} takes {wanted}, not {len(arguments)}", name)
        return arguments

    def _calculus(self, name: Token) -> Expression:
        """What follows diff or integrate. It is worked out later, once definitions have their arguments."""
        if self.vocabulary.has_dimension:
            raise self.error(f"with a dimension there is no {name.text}; write its result", name)
        return self._derivative(name) if name.text == "diff" else self._integral(name)

    def _derivative(self, name: Token) -> Expression:
        """As in SymPy, diff(f, x, y) and diff(f, x, 2) repeat it."""
        value, *steps = self._arguments(name, None)
        variables: list[Expression] = []
        for step in steps:
            is_order = isinstance(step, Literal) and step.value.q == 1 and 1 <= step.value <= _HIGHEST_DERIVATIVE
            if isinstance(step, Literal) and is_order and variables:
                variables += [variables[-1]] * (int(step.value) - 1)
            else:
                variables.append(self._variable_of(name, step))
        if not 1 <= len(variables) <= _HIGHEST_DERIVATIVE:
            raise self.error(f"write diff(f, x), or diff(f, x, 2) up to order {_HIGHEST_DERIVATIVE}", name)
        own = {*self.vocabulary.defined, *self.vocabulary.parameters, *names_in(variables[0])}
        if isinstance(value, Name) and value.name not in own:
            sentence = f"{value.name} is read as a variable, so its derivative is 0; write 0, or define it with --where"
            self.warn(f"derivative {value.name}", sentence, name)
        for variable in variables:
            value = Call("diff", (value, variable))
        return value

    def _integral(self, name: Token) -> Expression:
        """integrate(f, x, a, b), or as in SymPy integrate(f, (x, a, b), (y, c, d))."""
        form = "integrate takes 4 arguments: write integrate(f, x, a, b), or integrate(f, (x, a, b))"
        with self._nested(self.take()):
            value, ranges = self.sum(), []
            while self.next.kind == ",":
                if self.peek().kind == "(":
                    self.take()
                    ranges.append(self._arguments(name, None))
                else:
                    ranges.append(tuple(self.sum() for _ in range(3) if self.expect(",", form)))
        self.expect(")", form)
        if not ranges or any(len(limits) != 3 for limits in ranges):
            raise self.error(form, name)
        for variable, low, high in ranges:
            value = Call("integrate", (value, self._variable_of(name, variable), low, high))
        return value

    def _variable_of(self, function: Token, argument: Expression) -> Name:
        if not isinstance(argument, Name):
            raise self.error(
                f"{function.text} needs a variable as its second argument, not {excerpt(argument)}", function
            )
        return argument

    def _raised(self, base: Expression, exponent: fmpq, token: Token) -> Expression:
        if abs(exponent) > (MAX_DEGREE if names_in(base) else MAX_DIGITS):
            raise self.error(f"this exponent is too large; the limit on degrees is {MAX_DEGREE}", token)
        if exponent.q > MAX_DEGREE:
            raise self.error(f"this exponent's denominator is too large; the limit is {MAX_DEGREE}", token)
        power = base if exponent == -1 else self._radical(base, abs(int(exponent.p)), int(exponent.q), token)
        return power if exponent >= 0 else Product(((False, Literal(fmpq(1))), (True, power)))

    def _holds_one_list(self) -> bool:
        if self.tokens[self.position + 1].kind not in ("[", "{"):
            return False
        depth = 0
        for position in range(self.position + 1, len(self.tokens) - 1):
            depth += nesting_change(self.tokens[position])
            if depth == 0:
                return nesting_change(self.tokens[position + 1]) < 0
        return False

    def _circular(self, function: str, name: Token) -> Expression:
        if self.next.kind == "frac":
            angle = self.atom()
            if self.next.kind in (*FACTOR_STARTS, "^"):
                raise self.error(f"ambiguous: this could be inside {function} or outside it; write brackets")
        else:
            [angle] = self._arguments(name, 1)
        if names_in(angle) & {*self.vocabulary.listed, *self.vocabulary.defined, *self.vocabulary.parameters}:
            raise self.error(f"not a polynomial: {function} is read only at a rational multiple of pi", name)
        with self._located(name):
            return circular_constant(function, renamed(angle, dict.fromkeys(PI, Name("pi"))))

    def _root_sign(self, sign: Token) -> Expression:
        """What follows sqrt, \\sqrt or a radical sign."""
        index, is_tex = _SIGNS_OF_ROOTS.get(sign.text, 2), sign.text.startswith("\\")
        if is_tex and self.next.kind == "[":
            index = self._index(self.atom(), sign)
        first = self.next
        radicand = self._tex_argument() if is_tex else self.atom()
        has_argument = self.next.kind in ("(", "{") and not self.next.gap and sign.text != "Sqrt"
        if first.kind == "[" and has_argument and not is_tex:
            raise self.error("ambiguous: this could be a higher root or a product; write x^(1/3), or *", sign)
        # Lean's Real.sqrt x ^ 2 is the square of the root.
        doubtful = FACTOR_STARTS - {"sqrt"} | (set() if sign.is_qualified else {"^"})
        if first.kind == "name" and self.next.kind in doubtful:
            raise self.error("ambiguous: this could be under the root or outside it; write brackets")
        if first.kind == "number" and self.next.kind in doubtful - {"^"} and (sign.text.isalpha() or not self.next.gap):
            n = first.text
            self.warn("root", f"only {n} is read as under this root; write sqrt({n})*x for that, or sqrt({n}*x)", sign)
        return self._radical(radicand, 1, index, sign)

    def _tex_argument(self) -> Expression:
        if self.next.kind == "number" and len(self.next.text) > 1:
            raise self.error("ambiguous: without braces LaTeX takes one digit of this number; write { }")
        if self.next.kind == "name" and is_word(self.next):
            raise self.error("ambiguous: without braces LaTeX takes one letter of this name; write { }")
        return self.atom()

    def _index(self, expression: Expression, token: Token) -> int:
        index = self._constant(expression, token, "the index of a root")
        if index.q != 1 or not 2 <= index <= MAX_DEGREE:
            raise self.error(f"the index of a root must be a whole number from 2 to {MAX_DEGREE}", token)
        return int(index)

    def _radical(self, radicand: Expression, exponent: int, index: int, token: Token) -> Expression:
        with self._located(token):
            return radical(radicand, exponent, index)

    @contextmanager
    def _located(self, token: Token) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.error(str(error), token) from None
