"""Random short certificates of every kind that ask for much: high powers, long numbers, wide and repeated parts."""

import copy
import json
import random

from support import ROOT

FOLDERS = [ROOT / "tests" / "checker" / "version-1", ROOT / "tests" / "certificates" / "version-2"]
TEXTS = [path.read_text(encoding="utf-8") for folder in FOLDERS for path in sorted(folder.glob("*.json"))]
SEEDS = [json.loads(text) for text in TEXTS if len(text) < 3000 and '"symsos-certificate"' in text]
COUNTS = [0, 1, 2, 13, 32, 33, 99, 1000, 1998, 7000, 10**6, 10**599, 10**4000, -1]
JUNK = [None, True, "", [], [[]], {}, "(" * 199 + "1" + ")" * 199, "\ud800", "0", "1/0"]


def number(rng):
    def power():
        return f"{rng.choice([2, 3, 5, 7, 10, 11, 97])}^{rng.choice([9, 99, 999, 9999, 99999])}"

    many = "+".join(f"1/{power()}" for _ in range(rng.choice([2, 12])))
    return rng.choice([power(), f"1/{power()}", f"{power()}/{power()}", f"(1+1/{power()})", f"({many})", "1", "2/3"])


def expression(rng, names, functions=(), depth=3):
    def inner():
        return expression(rng, names, functions, depth - 1)

    if depth == 0 or rng.random() < 0.2:
        return rng.choice(names) if names and rng.random() < 0.7 else number(rng)
    exponent = rng.choice([2, 3, 9, 30, 99, 400, 1000, 1999])
    forms = [
        lambda: f"({inner()}+{inner()})",
        lambda: f"({inner()}-1)*({inner()})",
        lambda: f"({inner()})^{exponent}",
        lambda: f"({'+'.join([*names, '1'])})^{exponent}",
        lambda: "*".join([*(f"({name}+1)^{rng.choice([3, 9, 30])}" for name in names), "1"]),
        lambda: "*".join([*(f"{name}^{k + 1}" for k, name in enumerate(names)), "1"]),
        lambda: f"1/({inner()})" if rng.random() < 0.4 else inner(),
    ]
    if functions and rng.random() < 0.5:
        return rng.choice(functions).replace("@", inner()).replace("#", inner()).replace("?", str(exponent))
    return rng.choice(forms)()


def field(rng):
    degree = rng.choice([2, 3, 8, 32, 128])
    modulus = rng.choice(["alpha^?-2", "(alpha^2-2)*(alpha+@)^9", "alpha^?-2-(alpha+1)^2/9^99", "(alpha^2-2)^32"])
    result = {
        "minimal_polynomial": modulus.replace("?", str(degree)).replace("@", number(rng)),
        "interval": rng.choice([["1", "2"], ["1", "2"], ["0", f"2+{number(rng)}"]]),
    }
    if rng.random() < 0.3:
        text = rng.choice(["cos(pi/511)", "tan(pi/255)", "sin(pi/7^999)", "2^(1/1999)", "(3^999)^(199/2)"])
        result["constants"] = {text: rng.choice(["alpha/2", f"alpha/({number(rng)})", expression(rng, ["alpha"])])}
    return result


def built(rng):
    """A certificate whose cheap parts are right, so that the check reaches the others."""
    root = field(rng) if rng.random() < 0.3 else None
    own = ["alpha"] if root else []
    names = [f"x{k + 1}" for k in range(rng.choice([1, 2, 3, 6, 13, 30]))]
    sums = rng.sample(["p1", "p2", "p9", "p40", "p99", "e9", "e32", "h20"], 2)
    size, n = rng.choice([1, 2, 4, 9]), rng.choice([1, 5, 13, 32, 40, 10**99, 10**4000])
    width = min(len(names), n)
    roots = ["sqrt(@)", "cbrt(@)", "(@)^(1/?)", "abs(@)", "max(@,#)", "div(@,#)", "ite(@>0,#,1)", "(sqrt(@)-sqrt(#))"]
    calls = ["V(@)", "G(@)", "F(@,#)", "diff(@,x1)", "integrate(@,x1,0,#)"]

    def poly(variables=names, functions=()):
        return expression(rng, [*variables, *own], functions, rng.choice([1, 2, 3]))

    def gram():
        off = rng.choice(["1", f"1/(9+{poly([])})", poly([])])
        return [[*[off] * i, f"9+({poly([])})^2"] for i in range(size)]

    def identity(variables=names):
        block = {"basis": [poly(variables) for _ in range(size)], "gram": gram(), "given": [0] * rng.choice([0, 9])}
        return rng.choice([{"squares": [block]}, {"ideal": [{"given": 0, "times": poly(variables)}]}])

    def points(variables=()):
        return [poly(variables) for _ in names]

    def claim(statement=None, **more):
        return {"variables": names, "statement": statement or f"{poly()} >= 0", **more}

    def in_sums(dimension):
        return {"variables": sums, "statement": f"{poly(sums)} >= 0", "given": ["0 = 0", f"{poly(sums)} >= 0"]} | {
            "dimension": dimension
        }

    def indexed():
        others = rng.random() < 0.5
        return {"sums": [{"width": width, **identity([*names[:width], "p3"])}], "others": others}

    def program():
        rows = rng.choice([size, size, 300, 7000])
        entries = [[0, i, j, number(rng)] for i in range(size) for j in {0, i}]
        return {"sizes": [rows], "costs": [number(rng)], "matrices": [[], entries]}

    def unknowns():
        values = {"V": expression(rng, ["x1"]), "F": gram()}
        texts = {
            "where": [f"G(u) = {expression(rng, ['u', *names])}"],
            "require": [{"statement": f"{expression(rng, names, calls)} >= 0"}],
        }
        return {"variables": names, "unknowns": ["V(x1): 2000", f"F: psd {size}"], "values": values, **texts}

    def steps():
        lets = [{"let": "a", "be": poly(names, roots)}, {"let": "b", "be": poly(["a"], roots)}]
        have = {"have": "b >= 0", "sum": [{"square": poly(["a", "b"]), "given": ["a != 0"] * size}]}
        lemma = {"variables": names, "given": [f"{poly()} = 0", "1 = 0"], "proof": {"steps": []}}
        return {"lemmas": [lemma], "steps": [*lets, {"use": 0, "at": points(["a"])}, have]}

    zero = {"given": [f"{'+'.join(names)} = 0"]}
    group = [[*names[1:], names[0]], [*names[:2][::-1], *names[2:]]]
    module = {"form": [["1"]], "equivariants": [["1"]], "pi": [["1"]], "gram": [["1"]]}
    kinds = [
        lambda: ("proved", claim(**zero), identity()),
        lambda: ("proved", claim("0 >= 0", **zero), {"symmetry": group, **identity()}),
        lambda: ("proved", claim("0 >= 0", **zero), {"width": len(names), **identity([*names, "p40"])}),
        lambda: ("proved", claim(**zero), {"multiplier": {"even_power": rng.choice([2, 98]), "witness": points()}}),
        lambda: ("proved", claim(), {"factors": [{"polynomial": poly(), "power": rng.choice([2, 2000])}] * size}),
        lambda: ("proved", claim(f"{poly([])} >= 0", variables=[], vector=names), {}),
        lambda: (
            "proved",
            claim(),
            {
                "invariants": {
                    "primary": [poly()],
                    "secondary": [],
                    "modules": [module | {"basis": [[poly(["theta1"])]]}],
                }
            },
        ),
        lambda: ("disproved", claim(given=[f"({poly()})^2 >= 0"]), {"point": points()}),
        lambda: ("unbounded", claim(poly()), {"curve": points(["t", "u"])}),
        lambda: ("not-sos", claim(f"-1 + x1*{poly()} >= 0"), {"functional": [["1", "1"], ["x1^2", number(rng)]]}),
        lambda: ("proved", in_sums(n), {"width": width, **identity([*names[:width], "p40"])}),
        lambda: ("proved", in_sums(n), indexed()),
        lambda: ("disproved", in_sums(n), {"point": [[poly([]), n]]}),
        lambda: ("proved", in_sums("n"), {"small": [], "from": 1, "large": indexed()}),
        lambda: ("proved", {"program": program(), "upper": "0"}, {"x": [poly([])]}),
        lambda: ("proved", {"program": program(), "lower": "0"}, {"y": [gram()]}),
        lambda: ("proved", unknowns(), {"requirements": [{"proofs": [{}]}]}),
        lambda: ("proved", claim(f"{poly(names, roots)} >= 0"), steps()),
        lambda: ("disproved", claim(f"{poly(names, roots)} >= 0"), {"model": points()}),
    ]
    status, stated, proof = rng.choice(kinds)()
    document = {"format": "symsos-certificate", "version": 2, "status": status, "claim": stated, "proof": proof}
    return document | {"field": root}


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        if key not in ("format", "version"):
            yield value, key
            yield from places(value[key])


def mutated(rng):
    """A valid certificate, with a few parts made large or malformed."""
    document = copy.deepcopy(rng.choice(SEEDS))
    names = document["claim"].get("variables", [])[:4] + (["alpha"] if "field" in document else [])
    for _ in range(rng.choice([1, 1, 2, 3])):
        holder, key = rng.choice(list(places(document)))
        old = holder[key]
        if rng.random() < 0.15:
            holder[key] = copy.deepcopy(rng.choice(JUNK + COUNTS))
        elif isinstance(old, str):
            large = expression(rng, rng.choice([names, []]))
            holder[key] = rng.choice([large, f"{old}+{large}", f"{old}+0*{large}", f"({old})^99"])
        elif isinstance(old, list):
            holder[key] = json.loads(json.dumps(old * rng.choice([2, 9])))
        elif isinstance(old, int):
            holder[key] = rng.choice(COUNTS)
    return document


def greedy_case(seed):
    """The text of a certificate, and perhaps pins for it."""
    rng = random.Random(seed)
    document = rng.choice([built, mutated])(rng)
    pins = {"claim": f"{expression(rng, ['x'])} >= 0"} if rng.random() < 0.05 else {}
    return json.dumps(document, separators=(",", ":")), pins
