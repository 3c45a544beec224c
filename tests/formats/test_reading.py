import io
import json
import pickle
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings, strategies as st

import chiptree as ct
from chiptree.formats.configurations import numbers
from chiptree.formats.configurations.reader import parse_configurations

ONE = [0, 4, 1, 5, 2, 6, 3, 7]
MANY = [ONE, [0, 2, 1, 3, 4, 6, 5, 7], [0, 1, 4, 5, 2, 3, 6, 7]]
LONG = list(ct.digit_reversal(2, 7))


def read(text, **options):
    found = parse_configurations(text.encode() if isinstance(text, str) else text, **options)
    return [chips.tolist() for chips in found.configurations]


def saved(write, array, **options):
    write(stream := io.BytesIO(), np.array(array), **options)
    return stream.getvalue()


def joined(chips, separator, spell=str):
    return separator.join(map(spell, chips))


def forms_of_one(c):
    return [
        str(c),
        str(tuple(c)),
        json.dumps(c, indent=2),
        "{" + joined(c, ", ") + "}",
        "(* mine *)\nOut[3]= {" + joined(c, ", \\\n") + "}",
        f"sage: p\n{c}",
        f"p = Permutation({c})",
        f"Results (k=2)\nconfiguration: {c}",
        str(list(np.array(c))),
        str(np.array(c)),
        str(np.array(c, float)),
        repr(np.array(c, np.int32)),
        str(np.array(c)[:, None]),
        saved(np.savetxt, c),
        saved(np.savetxt, [c], fmt="%d", delimiter=",", header="chips"),
        saved(np.save, c),
        saved(np.save, np.array(c, ">f8")),
        pd.Series(c).to_csv(),
        pd.Series(c, name="value").to_csv(index=False),
        pd.Series(c).to_string(dtype=True),
        pd.DataFrame([c]).to_csv(),
        pd.DataFrame({"chip": c, "note": "a, b"}).to_csv(sep="\t"),
        joined(c, " "),
        f"```python\n{c}\n```",
        joined(c, "\n\n"),
        joined(c, ";") + ";;\n;;;\n",
        joined(c, ",", '"{}"'.format),
        joined(c, ";", "{},0".format),
        joined(c, "\t", "{}.0".format),
        joined(c[:3], " ") + "\n" + joined(c[3:], " "),
        "# A000000\n" + "".join(f"{i} {chip}\n" for i, chip in enumerate(c)),
        "".join(f"{i} {chip} # term\n" for i, chip in enumerate(c, 1)),
        "sep=;\nRun of 2026-12-20;\n\nposition;value\n"
        + "".join(f"{i};{chip}\n" for i, chip in enumerate(c)),
        '#TYPE System.Object\n"Value"\n' + joined(c, "\n", '"{}"'.format),
        "\nValue\n-----\n" + joined(c, "\n", "{:5}".format),
    ]


@pytest.mark.parametrize("chips", [ONE, LONG], ids=["short", "long"])
@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("form", range(len(forms_of_one(ONE))))
def test_every_form_of_one_configuration(chips, first, form):
    text = forms_of_one([chip + first for chip in chips])[form]
    found = parse_configurations(text.encode() if isinstance(text, str) else text)
    assert ([c.tolist() for c in found.configurations], found.first_chip) == ([chips], first)


@pytest.mark.parametrize(
    "text",
    [
        str(MANY),
        str(MANY).replace("[", "{").replace("]", "}"),
        str(np.array(MANY)),
        joined(MANY, "\n"),
        joined([joined(c, " ") for c in MANY], "\n"),
        joined([f"run {i}," + joined(c, ",") for i, c in enumerate(MANY)], "\n"),
        joined([f"run {i}: {c}" for i, c in enumerate(MANY)], "\n"),
        saved(np.savetxt, MANY),
        saved(np.savetxt, np.transpose(MANY), fmt="%d"),
        saved(np.save, MANY),
        pd.DataFrame(MANY).to_csv(),
        pd.DataFrame(MANY).to_string(),
        pd.DataFrame(MANY).T.to_csv(),
        pd.DataFrame(dict(zip("abc", MANY, strict=True))).to_csv(),
        pd.DataFrame({"configuration": MANY, "weight": 1.5}).to_csv(),
        pd.DataFrame({"configuration": MANY}).to_json(orient="records"),
    ],
)
def test_every_form_of_many(text):
    assert read(text) == MANY


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp437"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    assert read(joined(["Résultats", *ONE, ""], end).encode(encoding)) == [ONE]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("0\n2\n2\n3", "line 3: 2 is repeated, and 1 is missing"),
        ("0 1 2 3\n\n0 1 9 3", "line 3: 9 lies outside 0..3, and 2 is missing"),
        ("[0, 2,\n 2, 3]", "line 2: 2 is repeated"),
        ("0 1 2 3\n0 1 2", "line 2: the length 3 is no power of k=2"),
        (joined(range(243), " "), "try `k=3`"),
        ("0 4 1 5 2 6 7", "3 is missing"),
        ("0 1 2 3\n1 2 3 4\n0 2 1 3", "line 2: these chips are numbered from 1"),
        ("1 0\n2 4\n3 1\n4 5\n6 6\n7 3\n8 7", "line 5: the index goes from 4 to 6"),
        ("0,2,,1,3", "line 1: cell 3 is empty"),
        ("0 2 1.5 3", "1.5 is not a whole number"),
        ("0 2 1 3\n0 x 1 3", "line 2: 'x' is not a number"),
        ("0 x 1 3\n0 2 1 3", "line 1: 'x' is not a number"),
        ("O 2 1 3\n0 2 1 3", "line 1 starts with text"),
        ("0,2,1,3\n#N/A,2,1,3", "line 2: a cell holds the spreadsheet error"),
        (str(np.arange(2048)), "abbreviated"),
        (repr(np.arange(2048)), "abbreviated"),
        (str(np.zeros((2000, 2), int)), "abbreviated"),
        (str(pd.Series(range(128))), "abbreviated"),
        ("(1,3)(2,4)", "cycle notation"),
        ("[0, 2, 1, 3] 5", "'5' stands outside"),
        ("[[0, 2, 1, 3], [0, 1", "cut short"),
        ("0 1\n1 0", "`layout=`"),
        (pd.Series(ONE).to_csv(index=False), "`header=True`"),
        ("chip\nNaN\n1\n2\n3", "line 2: 'NaN' is not a number"),
        ("index,chip\n0,\n1,", "line 2: the cell under 'chip' is empty"),
        ("index\n0\n1", "only an index"),
        ("leaf_1,leaf_0\n1,0", "columns are out of order"),
        ("", "no configuration"),
        (b"PK\x03\x04", "save it as CSV"),
        (pickle.dumps(ONE), "pickle"),
        (saved(np.save, np.array(ONE, object)), "Python objects"),
        (saved(np.save, [0.5, 1]), "index 0: 0.5"),
        ('{"configuration": [0, true]}', "index 1"),
    ],
)
def test_faults_are_named(text, says):
    with pytest.raises(ct.InputError, match=says):
        read(text)


def test_options_settle_ambiguity():
    assert read("0 1\n1 0", layout="rows") == [[0, 1], [1, 0]]
    assert read("0 1\n1 0", layout="indexed-columns") == [[1, 0]]
    assert read(pd.Series(ONE).to_csv(index=False), header=True) == [ONE]
    text = pd.DataFrame(MANY).to_csv(index=False)
    assert read(text, header=True) == MANY and "`header=True`" in parse_configurations(text.encode()).notes[0]


@pytest.mark.parametrize("form", ["text", "json", "csv", "latex", "npy"])
@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize(("k", "n"), [(2, 0), (2, 1), (2, 3), (3, 4), (2, 5)])
def test_what_chiptree_writes_it_reads(cli, form, first, k, n):
    reversal = [list(ct.digit_reversal(k, n))]
    expected = {
        f"fire reversal -n {n}": reversal,
        f"sample -n {n} --count 3 --seed 1": [list(c) for c in ct.Outcomes(k, n).samples(3, seed=1)],
    }
    if form != "npy":
        expected[f"table -n {n}"] = [list(c) for c in ct.Strategies(k, n)]
        expected[f"landing -n {n} --chip {first} --index 0 --over strategies"] = [list(range(k**n))]
    if form in ("text", "json"):
        expected[f"play tree --chips {k**n} --strategy reversal"] = reversal
    for words, configurations in expected.items():
        assert cli(f"{words} -k {k} --first-chip {first} --format {form} -o out").status == 0
        found = ct.read_configurations("out", None if form == "json" else k)
        assert ([c.tolist() for c in found.configurations], found.first_chip) == (configurations, first), (
            words
        )


@pytest.mark.parametrize("n", [3, 17])
@pytest.mark.parametrize("heading", ["index,chip", '"Index","Chip"'])
def test_an_index_column_is_never_taken_for_a_configuration(n, heading):
    chips = ct.digit_reversal(2, n).to_numpy()
    order, options = np.arange(chips.size), {"fmt": "%d", "delimiter": ",", "header": heading, "comments": ""}
    assert read(saved(np.savetxt, np.c_[order, chips], **options)) == [chips.tolist()]
    assert read(saved(np.savetxt, np.c_[chips, order], **options)) == [chips.tolist()]  # sorted by chip


def test_a_part_is_not_taken_for_the_whole(cli):
    cli("fire 123 --stop 4 -o part.json")
    assert "only a part" in cli("check part.json").err


@pytest.mark.parametrize("options", [{}, {"fmt": "%d"}])
def test_a_large_file_and_its_fault(tmp_path, options):
    chips = ct.digit_reversal(2, 18).to_numpy()
    np.savetxt(path := tmp_path / "c.txt", chips, header="chips", **options)
    assert np.array_equal(ct.read_configurations(path).configurations, [chips])
    chips[200_000] = 0
    np.savetxt(path, chips, header="chips", **options)
    with pytest.raises(ct.InputError, match="line 200002: 0 is repeated"):
        ct.read_configurations(path)


@settings(max_examples=1500)
@given(
    st.lists(st.sampled_from([*"0123,;\t \n.e+", "10", ".0", "e+01", "000", "9" * 17]), max_size=14).map(
        "".join
    )
)
@example("1.250e+02 3. 007")
def test_the_kernel_agrees_with_the_careful_reader_or_declines(text):
    if quick := numbers.scan_quickly(np.frombuffer(text.encode(), np.uint8)):
        careful = numbers.read_carefully(text, range(1, 99))
        assert (quick.values.tolist(), quick.line_ends.tolist()) == (
            careful.values.tolist(),
            careful.line_ends.tolist(),
        )


@pytest.mark.parametrize("text", ["1 22 333\n\n4", "1,2\r\n3,4\r\n", "1.250e+02\t3.\t007"])
def test_the_kernel_does_not_decline_plain_numbers(text):
    quick, careful = (
        numbers.scan_quickly(np.frombuffer(text.encode(), np.uint8)),
        numbers.read_carefully(text.replace("\r", ""), range(1, 99)),
    )
    assert (quick.values.tolist(), quick.line_ends.tolist()) == (
        careful.values.tolist(),
        careful.line_ends.tolist(),
    )


def assert_answer_or_clear_error(data):
    with suppress(ct.InputError):
        for chips in parse_configurations(data).configurations:
            assert sorted(chips) == list(range(len(chips))) and len(chips).bit_count() == 1


PIECES = [
    *'0123[](){},;\t \n"#.-:=&\\',
    "chip",
    "configuration",
    '{"configuration":',
    '{"rows":[',
    "x",
    "é",
    "1e999",
]


@settings(max_examples=2000)
@given(
    st.binary(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=25).map(lambda p: "".join(p).encode())
)
def test_arbitrary_bytes(data):
    assert_answer_or_clear_error(data)


@settings(max_examples=1500)
@given(st.sampled_from(forms_of_one(ONE)), st.integers(0, 200), st.integers(0, 3), st.binary(max_size=2))
def test_damaged_files(form, start, length, patch):
    data = form.encode() if isinstance(form, str) else form
    start %= len(data)
    assert_answer_or_clear_error(data[:start] + patch + data[start + length :])


def test_the_command_reports_its_reading(cli):
    Path("c.csv").write_text("My run\n" + joined([chip + 1 for chip in ONE], "\n"))
    ran = cli("check c.csv")
    assert "first chip 1" in " ".join(ran.out.split()) and "line 1 was read as a title" in ran.err
