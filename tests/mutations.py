"""Changes to one part of a certificate's JSON."""

import copy

JUNK = [None, True, 0, -1, "", "x", "0", "-1", "1/0", "(", "x^999999", "\n", [], [[]], {}, ["x"], {"x": "y"}]


def places(value, path=()):
    yield path, value
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield from places(child, (*path, key))


def replaced(document, path, value):
    result = holder = copy.deepcopy(document)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return result
