"""How other systems spell things, as tables: MATLAB, NumPy, C, Fortran, Julia, Mathematica, Lean, Coq, Isabelle, LaTeX.

The grammar knows only kinds of token and the functions of symsos. To read one more spelling, add it here.
"""

import re


def _by_spelling(spellings: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, listed in spellings.items() for spelling in listed.split()}


# The kind of token for each spelling. Isabelle's are as it stores them, such as \<le>.
SYMBOLS = _by_spelling(
    {
        "^": r"** .^ ⇧ \<^sup>",
        "=": "== .eq. .EQ.",
        "-": "− – ‐ ‑",
        "*": r".* · ⋅ × ∗ ∙ • \cdot \times \ast",
        "/": r"./ ⁄ ∕ ÷ \div",
        ">=": r"≥ ⩾ ≧ ⪰ ≽ \ge \geq \geqq \geqslant \succeq \<ge> .ge. .GE.",
        "<=": r"≤ ⩽ ≦ ⪯ ≼ \le \leq \leqq \leqslant \preceq \<le> .le. .LE.",
        ">": r"≻ \gt \succ .gt. .GT.",
        "<": r"≺ \lt \prec .lt. .LT.",
        "!=": r"≠ <> ~= /= \ne \neq \<noteq> .ne. .NE.",
        "->": r"→ ↦ \to \mapsto",
        "sqrt": r"√ ∛ ∜ \sqrt Sqrt sqrt",
        "|": r"| ∣ ｜ ¦ \vert \lvert \rvert \<bar>",
        "(": r"⟦ \<lbrakk>",
        ")": r"⟧ \<rbrakk>",
        "{": r"\{ \lbrace",
        "}": r"\} \rbrace",
        ":": "::",
        "frac": r"\frac \dfrac \tfrac \cfrac",
        "over": r"\over",
        "and": r"& && ; ∧ ⋀ /\ \& \land \wedge \<and> .and. .AND.",
        "or": r"|| ∨ ⋁ \/ \lor \vee \<or> .or. .OR.",
        "not": r"¬ ~ \neg \lnot \<not> .not. .NOT.",
        "implies": r"=> ==> --> ⇒ ⟹ ⟶ \implies \Rightarrow \rightarrow \Longrightarrow \longrightarrow "
        r"\<longrightarrow> \<Longrightarrow>",
        "iff": r"<=> <-> <--> <==> ⇔ ↔ ⟺ ⟷ \iff \Leftrightarrow \leftrightarrow \Longleftrightarrow "
        r"\longleftrightarrow \<longleftrightarrow>",
        "forall": r"∀ \forall \<forall>",
        "exists": r"∃ \exists \<exists>",
        "in": r"∈ \in \<in>",
        "reals": r"ℝ \R \mathbb{R}",
    }
)
GAMS_RELATIONS = {"l": "<=", "g": ">=", "e": "="}  # as in x =L= 5
# What stands above or below the R of the reals, and the relation to zero that it states.
HALF_LINES = _by_spelling({">": "++ >0 +* *+", ">=": r"≥0 >=0 \ge0 \geq0 \geqslant0", "<": "-- <0", "<=": "≤0 <=0"})
DOUBTFUL_HALF_LINES = {"^+": ">", "_+": ">=", "^-": "<", "_-": "<="}  # authors differ on whether these hold zero
INTERVALS = {"Icc": ("<=", "<="), "Ico": ("<=", "<"), "Ioc": ("<", "<="), "Ioo": ("<", "<")}  # as Lean names them

REAL_TYPES = ("r", "real", "reals", "double", "float")  # in lower case
WHOLE_TYPES = ("n", "z", "q", "nat", "int", "long", "rat")  # a number may have one, and a variable may not
LIBRARIES = ("np", "numpy", "jnp", "torch", "math", "Math", "mp", "mpmath", "sp", "sympy", "Real", "Set", "std")
MATRIX_CALLS = ("Matrix", "array", "matrix")
MATRIX_ENVIRONMENTS = ("pmatrix", "bmatrix", "matrix")  # vmatrix is a determinant
DISPLAY_ENVIRONMENTS = ("equation", "align", "aligned", "displaymath", "gather", "split", "multline")

CIRCULAR = ("cos", "sin", "tan")
CALCULUS = ("diff", "integrate")
# By their spellings in lower case. "root" takes a radicand and an index.
FUNCTIONS = {name: name for name in CIRCULAR} | _by_spelling(
    {
        "abs": "abs fabs fabsf fabsl dabs rabs absolute realabs",
        "min": "min fmin fminf fminl dmin1 rmin minimum",
        "max": "max fmax fmaxf fmaxl dmax1 rmax maximum",
        "sqrt": "sqrt sqrtf sqrtl dsqrt realsqrt",
        "cbrt": "cbrt cbrtf cuberoot",
        "root": "surd real_root nthroot",
        "power": "pow powf powl power float_power",
        "square": "square rsqr abs2",
        "reciprocal": "inv rinv inverse reciprocal",
        "hypot": "hypot hypotf",
    }
)
ARGUMENT_COUNTS = {"min": 2, "max": 2, "root": 2, "power": 2, "hypot": 2}  # the others take one
TEX_FUNCTIONS = ("min", "max", "abs", "cbrt", *CIRCULAR)
MATHEMATICA_FUNCTIONS = ("Abs", "Min", "Max", "CubeRoot", "Surd", "Power", "Cos", "Sin", "Tan")

# Never variables, unless they are declared.
NEED_ARGUMENTS = ("abs", "max", "min")
TRANSCENDENTAL = ("cos", "cosh", "exp", "ln", "log", "sin", "sinh", "tan", "tanh")
# Functions that symsos does not have, or that differ between systems: sqr is a square in Pascal, and a root in BASIC.
FOREIGN_FUNCTIONS = re.compile(
    "(?i)r?(?:a|ar|arc)?(?:sin|cos|tan|cot|sec|csc)h?2?|r?(?:exp|expm1|ln|lg|log|logb|log1p|log[0-9]+)f?|erfc?|"
    "floor|ceil|ceiling|round|trunc|frac|fract|sgn|sign|signum|norm|norm2|nnnorm|dist|det|tr|trace|root|sqr|sq|"
    "relu|clamp|clip|mean|avg|sup|inf|lim|gcd|lcm|binom|choose|factorial|conj|re|im|imag|deriv|diff|integrate|"
    "inr|izr|of_nat|of_int|of_real|rpow|rpower|powr|powerrz|rplus|rminus|rmult|rdiv|ropp|rle|rlt|rge|rgt|"
    r"(?:arg)?(?:min|max)_\w+|\w*(?:abs|sqrt)(?:val)?"
)
# These may be variables, but not as factors without a sign of multiplication. The last lost a backslash.
PROSE = re.compile(
    "(?i)all|any|are|assum(?:e|es|ing)|because|but|each|else|every|given|hence|in|integers?|is|let|mod|"
    "(?:non)?(?:nega|posi)tive|nonzero|otherwise|over|prove|provided|reals?|shows?|since|such|sum|prod|suppose|that|"
    "therefore|unless|when(?:ever)?|where|while|with|(?:min|max)imi[sz]e|subject|theorem|lemma|"
    "plus|minus|times|div|divided|squared|cubed|equals?|nand|nor|powr|"
    "cdot|geq|leq|neq|geqslant|leqslant|left|right|quad"
)

# Letters that usually name functions, so that `f x` may be Lean's f(x). \Delta x is usually one quantity.
FUNCTION_LETTERS = ("f", "g", "h", "phi", "varphi", "psi", "Delta")
SPECIAL_FUNCTIONS = ("gamma", "zeta", "phi", "psi")  # gamma(3) is no third entry of an array
INFINITIES = ("inf", "Inf", "infty", "infinity", "Infinity", "INFINITY", "oo")
PI = ("pi", "Pi", "PI", "M_PI")
# What each name means elsewhere. A letter passes for a variable beside one of its neighbours in the alphabet.
FOREIGN_CONSTANTS = {
    **dict.fromkeys(("I", "i", "ii", "im"), "the imaginary unit"),
    **dict.fromkeys(("e", "E", "M_E"), "Euler's number"),
    **dict.fromkeys(("eps", "DBL_EPSILON", "FLT_EPSILON"), "the machine's precision"),
    **dict.fromkeys(
        ("nan", "NaN", "NAN", "realmax", "realmin", "M_SQRT2", "GoldenRatio", "EulerGamma", "Catalan", "Degree"),
        "the constant of that name",
    ),
}
# What a number may end in: Fortran's 1.0d0, C's 1.0f and 10L, Julia's 1f0 and 2im, Python's 2j, and 0x1F.
NUMBER_SUFFIX = re.compile(
    r"(?:[dD](?P<exponent>[-+]?[0-9]+)|f[-+][0-9]+|(?P<width>[fFlL])|f0|[uU][lL]*|j|x[0-9A-F]+)(?!\w)"
)

# Phrases that are read as arithmetic, and in their source may be something else. Each has its warning.
DOUBTFUL_PHRASES = {
    r"\\[dt]?frac\{d[^{}]*\}\{d ?[A-Za-z]\}|(?<![\w\\])d[A-Za-z]?/d[A-Za-z](?!\w)": (
        "this is read as a quotient of variables; if so write (dy)/(dx), and write a derivative as diff(f, x)"
    ),
    r"\^\{\([0-9]+\)\}": "this is read as a power; write ^2 for that, x_2 for an index, or diff(f, x, 2)",
    r"[³⁴-⁹]√": "this is read as a power and then a square root; write * between them, or ∛x, ∜x or x^(1/5)",
    r"\A\s*(?:\((?:[0-9]+|[a-z])\)|[0-9]+\.) +(?=[\w(\\√|])": (
        "the start is read as a factor; if so write * after it, and leave out a label"
    ),
}

# LaTeX commands whose backslash and first letter are an escape in a string of TOML, JSON or Python.
ESCAPED_COMMANDS = {
    "\a": "alpha ast approx abs",
    "\b": "beta begin bigl bigr big",
    "\f": "frac forall",
    "\n": "nu ne neq neg",
    "\r": "rho right rvert rbrace rightarrow",
    "\t": "tau theta times tan tfrac text to",
    "\v": "varepsilon varphi vartheta vee vert",
}

_ONLY_IN_FORMULAS = "cannot stand here; logic joins whole relations, in a statement to prove or in --given"
_ELLIPSIS = "an ellipsis is not filled in; write out every term"
_NORM = "a norm may be of a vector, and variables are numbers; write abs(x), or sqrt(x1^2 + x2^2)"
_BACKWARD = 'write a backward implication the other way round, as "A implies B"'
_TWO_SIGNS = 'write each sign as a case of its own, as in "x = 1 or x = -1"'
# By kind of token: what to say if it stands where the grammar has no place for it.
MISPLACED = {
    ",": "unexpected comma; write decimals with a point, as in 0.5, and a list without brackets, as in x, y >= 0",
    "!=": f"the relation != {_ONLY_IN_FORMULAS}",
    "or": f"a disjunction (or) {_ONLY_IN_FORMULAS}",
    "xor": f"a disjunction (xor) {_ONLY_IN_FORMULAS}",
    "not": f"a negation (not) {_ONLY_IN_FORMULAS}",
    "implies": f"an implication {_ONLY_IN_FORMULAS}",
    "->": f"an implication {_ONLY_IN_FORMULAS}",
    "iff": f"an equivalence {_ONLY_IN_FORMULAS}",
    "exists": 'the only quantifier is "for all"',
    "over": r"\over needs braces round its fraction, as in {a \over b}",
    "in": 'write "x in [0, 1]" as a constraint of its own',
}
# Spellings that are never read, with what to write.
REFUSED = {
    **dict.fromkeys(("...", "…", "⋯", r"\dots", r"\ldots", r"\cdots"), _ELLIPSIS),
    **dict.fromkeys(("‖", "∥", r"\|", r"\lVert", r"\Vert"), _NORM),
    **dict.fromkeys(("<--", "<==", "←", "⟵", "⇐", "⟸", r"\impliedby", r"\Leftarrow", r"\leftarrow"), _BACKWARD),
    **dict.fromkeys(("±", "∓", "+/-", r"\pm", r"\mp"), _TWO_SIGNS),
    "=<": "write <=",
    "=/=": "write !=",
    ":=": 'write a definition with =, as in --where "s = x + y", and leave a proof out',
    "#": "# could start a comment, or be Maxima's !=; write !=, or two spaces before a comment",
    "%": "% could start a comment, or be a remainder or a percentage; leave a comment out, and write 5% as 5/100",
    "'": "a prime is not read; name another variable as x2, and write a derivative as diff(f, x)",
}
