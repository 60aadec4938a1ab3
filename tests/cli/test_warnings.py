"""A warning reaches standard error, the key `warnings`, Python's warnings and a batch's summary."""

import json

import pytest

import symsos
from symsos import InputError, InputWarning

DOUBTFUL = "f(x)^2*f(x) >= 0 or x^2 >= 0"


@pytest.mark.parametrize(
    "call",
    [
        lambda **options: symsos.prove(DOUBTFUL, **options),
        lambda **options: symsos.lower_bound("x^2 + x^1/2", **options),
        lambda **options: symsos.upper_bound("-x^2", given="x >= +-1", **options),
        lambda **options: symsos.solve(unknowns="P: psd 2", require="P >= 1", minimize="P(1,1)", **options),
    ],
)
def test_in_python(call):
    with pytest.warns(InputWarning) as caught:
        result = call()
    assert result.status == "proved"
    assert [str(warning.message) for warning in caught] == list(result.warnings) == result.to_dict()["warnings"]
    assert caught[0].filename == __file__
    with pytest.raises(InputError) as error:
        call(strict=True)
    assert str(error.value) == result.warnings[0]


def test_every_result_has_the_key():
    results = [
        symsos.prove("x^2 >= 0", strict=True),
        symsos.solve(unknowns="t", require="t >= 1"),
        symsos.solve_sdp([[1]], [[[1]]], [1]),
        symsos.solve_smt("(assert false)"),
    ]
    assert [result.to_dict()["warnings"] for result in results] == [[]] * 4


def test_on_the_command_line(cli):
    code, output, errors = cli("prove", DOUBTFUL, "--json")
    [sentence] = json.loads(output)["warnings"]
    assert (code, errors) == (0, f"symsos: warning: {sentence}\n")
    assert cli("prove", DOUBTFUL, "--strict") == (2, "", f"symsos: error: {sentence}\n")
    assert cli("prove", DOUBTFUL, "--strict", "--variables", "f,x")[::2] == (0, "")


def test_of_a_generator(cli):
    arguments = ["molien", "--variables", "x,y", "--symmetry", "x->+-y, y->x", "--time-limit", 60]
    assert "warning: +- is read as" in cli(*arguments)[2]
    assert cli(*arguments, "--strict")[:2] == (2, "")


@pytest.mark.parametrize(
    ("options", "dropped"),
    [
        (["--given", "x >= 0"], "--given replaces"),
        (["--where", "s = 2*x"], "--where replaces"),
        (["--given", "x>=1", "--given", "x <= 2", "--time-limit", "50"], None),
        (["--variables", "x", "--variables", "x,y"], "--variables is repeated"),
    ],
)
def test_an_option_drops_nothing_silently(cli, tmp_path, options, dropped):
    (tmp_path / "p.toml").write_text('polynomial = "s"\nwhere = ["s = x"]\ngiven = ["x >= 1"]\ntime_limit = 9\n')
    code, output, errors = cli("bound", "--file", tmp_path / "p.toml", "--json", *options)
    warnings = json.loads(output)["warnings"]
    assert (code, len(warnings), errors.count("warning")) == ((0, 1, 1) if dropped else (0, 0, 0))
    assert not dropped or warnings[0].startswith(dropped)
    assert cli("bound", "--file", tmp_path / "p.toml", "--strict", *options)[0] == (2 if dropped else 0)


def test_in_a_batch(cli, tmp_path):
    records = [{"id": "doubtful", "polynomial": DOUBTFUL}, {"id": "member", "polynomial": "x^2 in [0, oo)"}]
    (tmp_path / "p.jsonl").write_text("\n".join(map(json.dumps, records)))
    arguments = ["batch", tmp_path / "p.jsonl", "--out", tmp_path / "out", "--jobs", 1]
    code, output, errors = cli(*arguments)
    assert code == 0 and "2 proved; 1 with a warning" in output and errors.count("line 1: f(...) is read") == 1
    summary = json.loads(cli(*arguments, "--json")[1])
    assert summary["resumed"] == 2 and [sentence[:16] for sentence in summary["warnings"]] == ["doubtful: f(...)"]
    code, output, _ = cli(*arguments, "--json", "--strict")
    assert (code, json.loads(output)["counts"]) == (2, {"error": 1, "proved": 1})


def test_a_constraint_below_the_table_meta(cli, tmp_path):
    (tmp_path / "p.toml").write_text('polynomial = "x^2"\n[meta]\ngiven = ["x >= 1"]\n')
    assert "put it above [meta]" in cli("bound", "--file", tmp_path / "p.toml")[2]
