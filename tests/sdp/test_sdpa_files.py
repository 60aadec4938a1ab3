import gzip
import re
import shutil
import subprocess

import pytest

from symsos import InputError, solve_sdp
from symsos.runtime import files
from symsos.sdp.files.sdpa import read_sdpa

HEADER = "2\n2\n2 -1\n1 3\n"
ENTRIES = "0 1 1 2 1\n0 2 1 1 0.5\n1 1 1 1 1\n1 2 1 1 1\n2 1 2 2 1\n"
SPARSE = HEADER + ENTRIES
DENSE = HEADER + "{ { {0, 1}, {1, 0} }\n{0.5} }\n{ { {1, 0}, {0, 0} }\n{1} }\n{ { {0, 0}, {0, 1} }\n{0} }\n"
DENSE_IN_ROWS = HEADER + "0 1\n1 0\n0.5\n1 0\n0 0\n1\n0 0\n0 1\n0\n"
SDPA_OUTPUT = "SDPA start at [noon]\nphase.value  = pdOPT\nobjValPrimal = +3.46e+00\nxVec = \n{+1.7e+00,+5.8e-01}\n"


@pytest.mark.parametrize(
    ("section", "name"),
    [
        ("*INTEGER\n*1\n", "INTEGER"),
        ("*INTEGER*\r\n*1\r\n*2\r\n", "INTEGER"),
        (" * integer\n* 2\n", "INTEGER"),
        ("*INTEGER variables follow\n\n*2\n", "INTEGER"),
        ("*INTEGER 1 2", "INTEGER"),
        ("*RANK1\n*1\n", "RANK1"),
    ],
)
def test_a_section_that_changes_the_problem_is_refused(section, name):
    with pytest.raises(InputError, match=rf"line 10: the section \*{name} "):
        read_sdpa(SPARSE + section)


@pytest.mark.parametrize(
    "comment", ["* integer data\n* 2 blocks\n", "*INTEGERS\n", "*RANK1 is relaxed\n", "*1\n", '"INTEGER\n']
)
def test_other_comments_stay_comments(comment):
    assert read_sdpa(comment + SPARSE + comment) == read_sdpa(SPARSE)


@pytest.mark.parametrize(
    "header",
    [
        "2=mDIM\n2=nBLOCK\n(2,-1)=bLOCKsTRUCT\n{1,3}=c1\n",
        "2;\n2: blocks\n2 -1; 2 sizes\n1 3;\n",
        '2mDIM\n2"blocks"\n2 -1*sizes\n1 3# costs\n',
        "2 (2 variables)\n2 2 blocks\n2 -1 (2 blocks, 1 diagonal)\n1\n3 (2 costs)\n",
        "2 // m\n2 ! n\n(2, -1 are the sizes)\n1 3e0=cost\n",
    ],
)
def test_text_after_the_numbers_of_the_header(header):
    assert read_sdpa(header + ENTRIES) == read_sdpa(SPARSE)


@pytest.mark.parametrize("costs", ["1 3/2", "1 3*2", "1 3.0.1", "1 0x10", "1 3e99999", "1;3", "1 nan", "1 3 4;"])
def test_a_part_of_a_number_is_no_text(costs):
    with pytest.raises(InputError, match=r"line 4: expected .*the costs"):
        read_sdpa(SPARSE.replace("1 3\n", costs + "\n"))


CONTINUATIONS = [" / 2", " /2", " // 2", " * 2", " ^ 2", " + 1/2", " - 1", " e-2", " E 2", " x 10^2", " × 10²", " . 5"]
CONTINUATIONS += [" * sqrt(2)", " sqrt(2)", " (pi)", "*pi", "pi", " π", "²", " ½", " %", " i", "k", " /", ")/2", " 1/2"]


@pytest.mark.parametrize("more", CONTINUATIONS)
@pytest.mark.parametrize("line", [1, 2, 3, 4, 5, 9])
def test_a_number_is_never_cut_short(line, more):
    lines = SPARSE.splitlines()
    lines[line - 1] += more
    with pytest.raises(InputError, match=f"line {line}: "):
        read_sdpa("\n".join(lines))


@pytest.mark.parametrize(
    "remark", [" * a comment", " # 1 1 1 1 2", " % of row 2", " - the last", " // end", " is it", " pivot", " ;", " }"]
)
def test_a_remark_after_an_entry(remark):
    assert read_sdpa(HEADER + ENTRIES.replace("\n", remark + "\n")) == read_sdpa(SPARSE)


AS_CSDP_READS = {
    "a zero before": HEADER + "1 1 1 1 0\n" + ENTRIES,
    "a zero after": SPARSE + "0 1 2 1 0.0\n",
    "two on a line": HEADER + ENTRIES.replace("\n", " ", 1),
    "all on a line": HEADER + ENTRIES.replace("\n", " "),
    "closing text": SPARSE + "END\n",
    "closing lines": SPARSE + "written 2024-01-02 03:04:05\n2 constraints in all\n",
}


@pytest.mark.parametrize("text", AS_CSDP_READS.values(), ids=AS_CSDP_READS)
def test_what_csdp_reads_is_read_alike(text, tmp_path):
    assert read_sdpa(text) == read_sdpa(SPARSE)
    if shutil.which("csdp"):
        (tmp_path / "p").write_text(text)
        output = subprocess.check_output(["csdp", "p"], cwd=tmp_path, text=True)
        assert float(re.search(r"Primal objective value: (\S+)", output)[1]) == pytest.approx(12**0.5)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("END\n0 1 1 1 5\n", "line 11: numbers follow the text 'END' of line 10"),
        ("END\nmore\n0 1 1 x 5\n", "line 12: numbers follow"),
        ("INTEGER\n1\n", "line 11: numbers follow"),
        ("END 0 1 1 1 5\n", "line 10: expected an entry"),
        ("O 1 1 1 5\n", "line 10: expected an entry"),
        ('"0" "1" "1" "1" "5"\n', "line 10: expected an entry"),
        ("#REF! 1 1 1 5\n", "line 10: expected an entry"),
        ("/ 2\n", "line 10: expected an entry"),
        ("0 1 1 1 5 ; 0 1 2 2 5\n", "line 10: there is text between two entries"),
        ("0 1 1 1 5 0 1 2 2\n", "line 10: an entry has 5 numbers"),
        ("0 1 1 1 5,0 1 2 2 5\n", "line 10: an entry has 5 numbers"),
        ("0 1 1 1 5 0 1 1 1 6\n", "line 10: entry .* was given before"),
    ],
)
def test_no_entry_is_dropped(more, message):
    with pytest.raises(InputError, match=message):
        read_sdpa(SPARSE + more)


def test_text_in_place_of_all_entries_is_refused():
    with pytest.raises(InputError, match="line 5: "):
        read_sdpa(HEADER + "see the other file\n")


@pytest.mark.parametrize("option", [None, "--solution"])
@pytest.mark.parametrize(
    ("text", "name"),
    [(DENSE, "dense SDPA format"), (DENSE_IN_ROWS, "dense SDPA format"), (SDPA_OUTPUT, "output of the solver SDPA")],
)
def test_related_formats_are_named(cli, tmp_path, option, text, name):
    (tmp_path / "p.dat-s").write_text(SPARSE)
    (tmp_path / "other").write_text(text)
    before = [tmp_path / "p.dat-s", option] if option else []
    code, _, errors = cli("sdp", *before, tmp_path / "other")
    assert code == 2 and name in errors


def test_a_program_is_no_solution(tmp_path):
    (tmp_path / "p").write_text(SPARSE)
    with pytest.raises(InputError, match="a program in the sparse SDPA format"):
        solve_sdp(tmp_path / "p", solution=tmp_path / "p")


def test_gzip_is_known_by_its_content(tmp_path):
    (tmp_path / "plain.gz").write_text(SPARSE)
    (tmp_path / "packed.dat-s").write_bytes(gzip.compress(SPARSE.encode()))
    plain, packed = solve_sdp(tmp_path / "plain.gz"), solve_sdp(tmp_path / "packed.dat-s")
    assert packed.certificate.claim == plain.certificate.claim
    assert packed.lower**2 <= 12 <= packed.upper**2


def test_gzip_that_is_damaged_or_too_large(tmp_path, patch_solver):
    patch_solver(files, "_MAX_UNPACKED_MEGABYTES", 1)
    packed = gzip.compress(SPARSE.encode())
    cases = [(packed[:-9], "damaged"), (packed[:10] + b"\xff" * 20, "damaged"), (packed[:-8] + bytes(8), "damaged")]
    for data, cause in [*cases, (gzip.compress(b" " * (10**6 + 1)), "more than 1 MB")]:
        (tmp_path / "p").write_bytes(data)
        with pytest.raises(InputError, match=cause):
            solve_sdp(tmp_path / "p")
