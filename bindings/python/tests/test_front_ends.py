"""The same cases go through every front end, and the answers are compared.

`LGR_BUILT` is the folder with `lgr`, `lgr-server` and the C library. `LGR_CLASSES` is a class path
with the jar and the Java tests.
"""

import ctypes
import dataclasses
import itertools
import json
import os
import subprocess
import urllib.parse
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

import idn_lgr

BUILT = Path(os.environ.get("LGR_BUILT", ""))
pytestmark = pytest.mark.skipif("LGR_BUILT" not in os.environ, reason="LGR_BUILT is not set")

# `a` accepts "oo" only as blocked, and comes first. `el` reads only with a dialect.
TABLES = {
    "tld/a.xml": """<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data><char cp="006F"/></data>
        <rules><action disp="blocked"/></rules></lgr>""",
    "tld/el.txt": "U+03BF;U+006F\nU+03B1;U+03B1\nU+03AC;U+03B1",
    "tld/en.txt": "U+0061;U+0061\nU+006F;U+006F\nU+0073;U+0073\nU+00DF;U+0073U+0073",
    "across.txt": "Dialect: canonical\nU+03B1;U+0061",
}
LABELS = ["oo", "οο", "XN--0XAA", "ß", "ss", "ά", "α", "a"]
INVALID = ["Οο", "oο", "☃", "xn--0", "-ß", "ß.example", "ß,x"]
NAMES = {
    "https://WWW.Οο.example/a?b": "valid",
    "info@xn--zca.example.": "valid",
    "plain.example": "valid",
    "oο.example": "invalid",
    "a_b.example": "invalid",
    "192.0.2.1": "invalid",
    "οο.test": "unchecked",
}
OPTIONS = ["--dialect", "canonical", "--blocking", "across.txt"]


class Buffer(ctypes.Structure):
    _fields_ = (
        ("data", ctypes.c_char_p),
        ("capacity", ctypes.c_size_t),
        ("length", ctypes.c_size_t),
    )


class Options(ctypes.Structure):
    _fields_ = (
        ("lift", ctypes.POINTER(ctypes.c_char_p)),
        ("blocking", ctypes.POINTER(ctypes.c_char_p)),
        ("dialect", ctypes.c_char_p),
        ("encoding", ctypes.c_char_p),
        ("case_folding", ctypes.c_bool),
    )


class NameRules(ctypes.Structure):
    _fields_ = (
        ("profile", ctypes.c_uint32),
        ("table", ctypes.c_void_p),
        ("zones", ctypes.c_void_p),
    )


class C:
    def __init__(self) -> None:
        self.library = ctypes.CDLL(str(BUILT / "liblgr_c.so"))
        self.library.lgr_table_load_with.restype = ctypes.c_void_p
        options = Options(blocking=(ctypes.c_char_p * 2)(b"across.txt"), dialect=b"canonical")
        table = self.library.lgr_table_load_with(b"tld", ctypes.byref(options), None)
        self.table = ctypes.c_void_p(table)
        self.library.lgr_zones_load.restype = ctypes.c_void_p
        zones = self.library.lgr_zones_load(b"zones", ctypes.byref(options), None)
        self.rules = NameRules(zones=zones)

    def name(self, name: str) -> dict[str, str]:
        fields = ("unicode", "ascii", "reason", "suffix", "label", "tables")
        rooms = [ctypes.create_string_buffer(1024) for _ in fields]
        buffers = [Buffer(ctypes.cast(room, ctypes.c_char_p), len(room)) for room in rooms]
        texts = (ctypes.c_void_p * len(fields))(*map(ctypes.addressof, buffers))
        status = self.library.lgr_check_name(ctypes.byref(self.rules), *sized(name), texts)
        row = {field: room.value.decode() for field, room in zip(fields, rooms, strict=True)}
        return row | {"input": name, "status": {0: "valid", -1: "invalid", -5: "unchecked"}[status]}

    def text(self, function: str, label: str) -> str:
        room = ctypes.create_string_buffer(1024)
        buffer = Buffer(ctypes.cast(room, ctypes.c_char_p), len(room))
        self.library[function](self.table, *sized(label), ctypes.byref(buffer))
        return room.value.decode()

    def collides(self, a: str, b: str) -> bool:
        return bool(self.library.lgr_collides(self.table, *sized(a), *sized(b)))


def sized(label: str) -> tuple[bytes, ctypes.c_size_t]:
    return label.encode(), ctypes.c_size_t(len(label.encode()))


def command(*arguments: str, given: str = "") -> list[Any]:
    line: list[str | Path] = [BUILT / "lgr", "--format", "json", *arguments]
    done = subprocess.run(line, input=given, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode in (0, 1), done.stderr
    return [json.loads(row) for row in done.stdout.splitlines()]


def java(*questions: tuple[str, ...]) -> list[list[str]]:
    line = ["java", "-cp", os.environ["LGR_CLASSES"], "Answers"]
    given = "".join("\t".join(question) + "\n" for question in questions)
    done = subprocess.run(line, input=given, stdout=subprocess.PIPE, encoding="utf-8", check=True)
    return [row.split("\t") for row in done.stdout.splitlines()]


def cells(*fields: object) -> list[str]:
    return [" ".join(it) if isinstance(it, list) else str(it or "") for it in fields]


def get(url: str, **query: str) -> Any:  # noqa: ANN401
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(f"{url}?{urllib.parse.urlencode(query)}") as response:
        return json.load(response)


@pytest.fixture
def server(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[str]:
    monkeypatch.chdir(tmp_path)
    Path("tld").mkdir()
    for name, text in TABLES.items():
        Path(name).write_text(text, encoding="utf-8")
    Path("zones").mkdir()
    Path("zones/example").symlink_to("../tld")
    line: list[str | Path] = [BUILT / "lgr-server", "tld", *OPTIONS, "--listen", "127.0.0.1:0"]
    line += ["--zones", "zones"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        try:
            yield process.stdout.readline().strip() + "/v1"
        finally:
            process.terminate()


def test_all_give_the_same_answers(server: str) -> None:
    python, c = idn_lgr.load("tld", dialect="canonical", blocking=["across.txt"]), C()
    command("zone", "empty.db", "init", "--table", "tld", *OPTIONS)

    for label in LABELS + INVALID:
        verdict, explained = python.check(label), get(f"{server}/explain", label=label)
        [row] = command("check", "tld", *OPTIONS, "--", label)
        [standing] = command("zone", "empty.db", "check", "--", label)
        assert (verdict.reason is None) == (label in LABELS)
        for field in ("u_label", "a_label", "disposition", "index", "tables"):
            assert row[field] == explained["verdict"][field] == getattr(verdict, field), label
        assert c.text("lgr_check", label) == (verdict.reason or verdict.disposition)
        assert explained["verdict"]["reason"] == verdict.reason
        if verdict.reason:
            # Only the command has options to suggest.
            assert "`--" not in verdict.reason
            assert (row["reason"] == verdict.reason) != ("`--" in row["reason"])
            assert standing["detail"] in verdict.reason
            continue
        assert (standing["status"], standing["table"]) == ("available", explained["table"])
        key = get(f"{server}/labels/{verdict.a_label}/key")["key"]
        assert key == python.bucket_key(label) == c.text("lgr_bucket_key", label)
        page = get(f"{server}/tables/{explained['table']}/labels/{verdict.a_label}/variants")
        variants = [variant.u_label for variant in python.variants(label)]
        for rows in (page["variants"], command("variants", "tld", *OPTIONS, label)):
            assert [row["u_label"] for row in rows] == variants

    collisions = 0
    for number, (a, b) in enumerate(itertools.combinations(LABELS, 2)):
        zone = f"{number}.db"
        command("zone", "empty.db", "backup", zone)
        collides = python.collides(a, b)
        collisions += collides
        assert c.collides(a, b) == get(f"{server}/collides", a=a, b=b)["collides"] == collides
        both = f"{a}\n{b}\n"
        assert bool(command("zone", zone, "import", "--file", "-", given=both)) == collides
        # In a list, the two forms of a label are one label.
        are_two = idn_lgr.to_u_label(a) != idn_lgr.to_u_label(b)
        groups = command("collisions", "tld", *OPTIONS, "--file", "-", given=both)
        assert bool(groups) == (collides and are_two)
    assert collisions == 7


def test_all_say_the_same_of_names(server: str) -> None:
    zones, c = idn_lgr.load_zones("zones", dialect="canonical"), C()
    rows = command("name", "--zones", "zones", "--dialect", "canonical", *NAMES)
    for row, (name, status) in zip(rows, NAMES.items(), strict=True):
        assert row["status"] == status
        assert row == dataclasses.asdict(idn_lgr.check_name(name, zones=zones))
        assert row == get(f"{server}/names/{urllib.parse.quote(name, safe='')}")
        row["tables"] = " ".join(row["tables"] or [])
        assert c.name(name) == {field: text or "" for field, text in row.items()}


@pytest.mark.usefixtures("server")
def test_java_gives_them_too() -> None:
    python = idn_lgr.load("tld", dialect="canonical", blocking=["across.txt"])
    zones = idn_lgr.load_zones("zones", dialect="canonical")
    expected: dict[tuple[str, ...], list[str]] = {}
    for label in LABELS + INVALID:
        it = python.check(label)
        expected["check", label] = cells(
            it.u_label, it.a_label, it.disposition, it.reason, it.tables
        )
    for label in LABELS:
        expected["keys", label] = [python.bucket_key(label), python.index_label(label)]
        expected["variants", label] = [it.u_label for it in python.variants(label)] or [""]
    for a, b in itertools.combinations(LABELS, 2):
        expected["collides", a, b] = [str(python.collides(a, b)).lower()]
    for name in NAMES:
        expected["name", name] = cells(*dataclasses.astuple(idn_lgr.check_name(name, zones=zones)))
    assert dict(zip(expected, java(*expected), strict=True)) == expected
