"""What can be checked of the Maple package without Maple."""

import re
from pathlib import Path

import pytest
from maple_source import KEYWORDS, calls, check_structure, read, tokens

FOLDER = Path(__file__).resolve().parents[1]
ROOT = FOLDER.parents[1]
PACKAGE = read(FOLDER / "RankDrop.mpl")
REPLAY = "".join(file.read_text() for file in FOLDER.glob("tests/*.[ch]"))
HEADER = re.sub(r"/\*.*?\*/|//[^\n]*", "", (ROOT / "include/rankdrop.h").read_text(), flags=re.DOTALL)
EXTERNALS = {arguments[0].strip("'"): arguments[1:] for arguments in calls(PACKAGE, "define_external")}

MAPLE_TYPES = {
    "int64_t": "integer[8]",
    "double": "float[8]",
    "const char *": "string[]",
    "char *": "ARRAY('datatype'=integer[1],'order'='C_order')",
    "const double *": "ARRAY('datatype'=float[8],'order'='C_order')",
    "const int64_t *": "ARRAY('datatype'=integer[8],'order'='C_order')",
}


def c_parameter_types(function):
    (parameters,) = re.findall(rf"^int64_t {function}\((.*?)\);", HEADER, re.DOTALL | re.MULTILINE)
    return [] if parameters == "void" else [re.sub(r"\w+$", "", p).strip() for p in parameters.split(",")]


@pytest.mark.parametrize("function", EXTERNALS)
def test_signature_and_calls_match_the_header(function):
    *parameters, result, library = EXTERNALS[function]
    assert [p.split("::")[1] for p in parameters] == [MAPLE_TYPES[c] for c in c_parameter_types(function)]
    assert (result, library) == ("'RETURN'::integer[8]", "'LIB'=path")
    assert not KEYWORDS & {p.split("::")[0].strip("'") for p in parameters}
    key = f'["{function.removeprefix("rankdrop_")}"]'
    assert f"linked{key} := define_external('{function}'" in PACKAGE
    assert {len(arguments) for arguments in calls(PACKAGE, key)} == {len(parameters)}


def test_the_replay_uses_the_same_functions_and_names():
    called = {f"rankdrop_{name}" for name in re.findall(r'(?:abi|linked)\["(\w+)"\]\(', PACKAGE)}
    assert called == set(EXTERNALS) == set(re.findall(r"(rankdrop_\w+)\(", REPLAY))
    names = re.findall(
        r'(?:(?:Field|Numbers|Of)\(\w+, |number\(|runTask\(|(?:settings|problem), |\[(?="\w+", \w))("\w+")', PACKAGE
    )
    assert len(set(names)) > 20
    assert [name for name in names if name not in REPLAY] == []


def test_every_task_and_kind_of_file_in_the_header_is_taken():
    text = " ".join(re.findall(r"^// ?(.*)", (ROOT / "include/rankdrop.h").read_text(), re.MULTILINE))
    tasks = set(re.findall(r'"(\w+)"(?:(?= takes? `problem`| takes such)| (?=and "\w+" take `problem`))', text))
    assert len(tasks) > 10 and tasks == set(re.findall(r'runTask\("(\w+)"', PACKAGE)) - {"problem"}
    kinds = re.findall(r'"(\w+)"', re.search(r"the text `kind`: (.*?)\. ", text)[1])
    assert {*kinds, "problem"} - {"rows", "bounds", "plot"} == set(re.findall(r'"(\w+)" = read', PACKAGE))


def test_procedures_are_called_with_their_arguments():
    for name, parameters in re.findall(r"^    ([a-z]\w+) := proc\((.*)\)", PACKAGE, re.MULTILINE):
        source = re.sub(rf"\b{name}\(", "CALLED(", PACKAGE)
        counts = {len(arguments) for arguments in calls(source, "CALLED")}
        assert name == "guarded" or counts <= {len(re.findall(r"[^,]+", parameters))}, name
        assert len(re.findall(rf"\b{name}\b", PACKAGE)) > 2, f"{name} is not used"


def test_no_text_is_parsed_with_an_infinite_double_in_it():
    (parsed,) = re.findall(r"\bparse\((.*)\);", PACKAGE)
    (substitution,) = calls(parsed, "StringTools:-SubstituteAll")
    assert substitution[1] == '"inf"' and "inf," in REPLAY


def test_every_assigned_name_is_declared():
    def declared(source):
        return set(re.findall(r"\w+", " ".join(re.findall(r"(?:local|export) ([^;]*);", source))))

    module = declared(PACKAGE[: PACKAGE.index(":= proc")])
    procedures = re.findall(r"^    (\w+) := proc\((.*?)^    end proc;", PACKAGE, re.DOTALL | re.MULTILINE)
    assert {name for name, _ in procedures} == module - {"builtLibrary", "abi", "handles"}
    for name, body in procedures:
        targets = re.findall(r"^ *([\w, ]+) :=", body, re.MULTILINE) + re.findall(r"^ *for (\w+)", body, re.MULTILINE)
        targets += re.findall(r"\b(\w+) (?:= \d+ \.\.|in [\w\[\]]+\))", body)
        assert set(re.findall(r"\w+", " ".join(targets))) <= declared(body) | module, name


@pytest.mark.parametrize("file", sorted(FOLDER.rglob("*.mpl")), ids=lambda file: file.name)
def test_structure(file):
    source = read(file)
    check_structure(source)
    assert source.isascii() and list(tokens(source))[-1].text == ":"


def test_structure_of_the_manual():
    examples = re.findall(r"```maple\n(.*?)```", (ROOT / "docs/maple.md").read_text(), re.DOTALL)
    assert examples
    check_structure("".join(examples))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("end if;", ""),
        ("end do;", "end if;"),
        ("end if;", "end if"),
        ("link();", "link()"),
        ("link();", "link(;"),
        ("'LIB'", "'LIB"),
        ('"solve"', '"solve'),
        ("        finally\n", "        else\n"),
        ("end module:", ""),
    ],
)
def test_damage_is_noticed(old, new):
    with pytest.raises(SyntaxError):
        check_structure(PACKAGE.replace(old, new, 1))
