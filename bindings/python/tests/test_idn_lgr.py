"""The installed package, as a table's author uses it."""

import doctest
import gc
import itertools
import os
import pickle
import re
import threading
import weakref
from collections.abc import Callable
from pathlib import Path

import pytest

import idn_lgr

CHECKOUT = Path(__file__).parents[3]


def write(folder: Path, name: str, text: str, encoding: str = "utf-8") -> Path:
    (folder / name).write_text(text, encoding)
    return folder / name


def test_the_documented_examples() -> None:
    results = [doctest.testmod(idn_lgr)]
    for page in ("README.md", "docs/bindings.md"):
        blocks = re.findall(r"```pycon\n(.*?)```", (CHECKOUT / page).read_text("utf-8"), re.S)
        test = doctest.DocTestParser().get_doctest("".join(blocks), {}, page, page, 0)
        results.append(doctest.DocTestRunner().run(test))
    assert all(result.attempted and not result.failed for result in results)


def test_checks() -> None:
    uk = idn_lgr.table("uk")
    labels = ["київ", "мы", "Київ", "xn--b1alf1j", "", "к\ud800"]
    expected = [True, False, False, False, False, False]
    assert [uk.is_valid(label) for label in labels] == expected
    assert uk.validate_all(iter(labels * 6000)) == expected * 6000
    assert [bool(uk.check(label)) for label in labels] == [True, False, False, True, False, False]
    assert uk.check("XN--B1ALF1J") == idn_lgr.Verdict(
        "XN--B1ALF1J", "київ", "xn--b1alf1j", "valid", "київ", None, None
    )
    assert "`київ` would pass" in repr(uk.check("Київ"))
    for wrong in ("київ", [b"a"], [None]):
        with pytest.raises(TypeError):
            uk.validate_all(wrong)  # type: ignore[arg-type]
    with pytest.raises(KeyError):
        idn_lgr.table("UK")


def test_many_labels_in_either_form() -> None:
    uk = idn_lgr.table("uk")
    labels = ["київ", "xn--l1a2a", "XN--B1ALF1J", "Київ", "xn--0", "", "xn--b1alf1j\ud800"]
    expected = [True, False, True, False, False, False, False]
    assert uk.check_all(iter(labels * 6000)) == expected * 6000
    assert uk.check_all([]) == []
    for wrong in ("київ", [b"a"]):
        with pytest.raises(TypeError):
            uk.check_all(wrong)  # type: ignore[arg-type]


def test_variants_and_bundles() -> None:
    ru = idn_lgr.table("cyrillic-ru")
    assert ru.collides("xn--n1aeb", "cop")
    assert (ru.bucket_key("сор"), ru.index_label("сор")) == ("cop", "cop")
    assert idn_lgr.table("sap-uk").key_version() == 0x63A1A39220440416
    assert [variant.u_label for variant in ru.variants("сор", single_script=True)] == ["cop"]
    assert ru.count_variants("о" * 50) == 3**50 - 1
    assert ru.count_variants("сор", only=["blocked"]) == 0
    assert len(set(itertools.islice(ru.variants("о" * 50), 100))) == 100
    assert [m.a_label for m in ru.bundle("сор", policy="same-script")] == ["xn--n1aeb", "cop"]
    with pytest.raises(ValueError, match="alocatable"):
        ru.variants("сор", only=["alocatable"])
    with pytest.raises(idn_lgr.LabelError, match="more than 10 labels"):
        ru.bundle("сор", limit=10)
    with pytest.raises(idn_lgr.LabelError) as raised:
        ru.variants("о☃")
    assert pickle.loads(pickle.dumps(raised.value)).position == 2


@pytest.mark.parametrize("convert", [idn_lgr.to_a_label, idn_lgr.to_u_label])
@pytest.mark.parametrize("label", ["xn--0", "", "\udfff"])
def test_what_cannot_be_converted(convert: Callable[[str], str], label: str) -> None:
    with pytest.raises(idn_lgr.LabelError):
        convert(label)


def test_loading_with_options(tmp_path: Path) -> None:
    assert idn_lgr.load(CHECKOUT / "xml/uk.xml", lift=["extended-cp"]).is_valid("мы")
    path = write(tmp_path, "t.txt", "U+0430;U+0061 # буква", "koi8-u")
    assert idn_lgr.load(str(path), dialect="canonical", encoding="koi8-u").collides("а", "a")
    with pytest.raises(FileNotFoundError):
        idn_lgr.load(tmp_path / "missing.xml")
    with pytest.raises(idn_lgr.TableError) as raised:
        idn_lgr.load(write(tmp_path, "bad.txt", "U+0061\nU+00G1"))
    assert [(found.severity, found.line) for found in raised.value.diagnostics] == [("error", 2)]
    with pytest.warns(idn_lgr.TableWarning, match="date"):
        idn_lgr.load(write(tmp_path, "odd.txt", "Date: some day\nU+0061"))


def test_confusables() -> None:
    assert idn_lgr.load("confusables").collides("biṇance", "binance")
    assert "confusables" not in idn_lgr.BUNDLED


def test_a_folder_is_a_set() -> None:
    offered = idn_lgr.load(CHECKOUT / "tests/fixtures/offered")
    assert isinstance(offered, idn_lgr.TableSet)
    assert (list(offered), len(offered)) == (["cyrillic", "greek", "latin"], 3)
    assert offered.accepting("xn--0xaa") == offered.check("οο").tables == ["greek"]
    assert offered.validate_all(["οο", "οо"]) == [True, False]
    assert [rules.collides("οο", "оо") for rules in (offered, offered["greek"])] == [True, False]
    blocked = idn_lgr.load(CHECKOUT / "xml/uk.xml", blocking=[CHECKOUT / "xml/sap-uk.txt"])
    assert (blocked.collides("сор", "cop"), blocked.is_valid("cop")) == (True, False)


def test_the_tools(tmp_path: Path) -> None:
    old = idn_lgr.load(write(tmp_path, "old.txt", "Language: en\nU+0061..U+0063"))
    new = idn_lgr.load(write(tmp_path, "new.txt", "Language: en\nU+0061..U+0062"))
    assert isinstance(old, idn_lgr.Table)
    assert isinstance(new, idn_lgr.Table)
    assert [(change.aspect, change.label) for change in old.diff(new)] == [("repertoire", "c")]
    assert [a.review(b).grade for a, b in ((new, old), (old, new))] == ["SUBSET", "MANUAL CHECK"]
    assert any("U+0063" in str(found) for found in old.lint(within=new))
    uk = idn_lgr.table("uk")
    written = idn_lgr.load(write(tmp_path, "uk.xml", uk.to_xml()))
    assert isinstance(written, idn_lgr.Table)
    assert uk.diff(written) == []


def test_an_iterator_outlives_its_table() -> None:
    table = idn_lgr.load(CHECKOUT / "xml/cyrillic-ru.txt")
    variants, alive = table.variants("сор"), weakref.ref(table)
    del table
    gc.collect()
    assert (alive(), len(list(variants))) == (None, 17)


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="it reads Linux's figures")
def test_a_dropped_table_is_freed(tmp_path: Path) -> None:
    def resident() -> int:
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    path = write(tmp_path, "t.txt", "".join(f"U+{c:04X}\n" for c in range(0x4E00, 0x6000)))
    start, kept = resident(), [idn_lgr.load(path) for _ in range(10)]
    cost = resident() - start
    kept.clear()
    for _ in range(40):
        idn_lgr.load(path)
    assert resident() - start < 2 * cost


def test_loading_releases_the_gil(tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "pipe.txt")
    writer = threading.Thread(target=write, args=(tmp_path, "pipe.txt", "U+0061"))
    writer.start()
    assert idn_lgr.load(tmp_path / "pipe.txt").is_valid("a")
    writer.join()


def test_whole_names(tmp_path: Path) -> None:
    uk, verdict = idn_lgr.table("uk"), idn_lgr.check_name("Київ.укр")
    assert (verdict.ascii, verdict.unicode) == ("xn--b1alf1j.xn--j1amh", "київ.укр")
    assert len({verdict, idn_lgr.check_name("Київ.укр", table=uk)}) == 2
    assert not idn_lgr.check_name("Київ.укр", profile="registration")
    assert not idn_lgr.check_name("мы.укр", table=uk)
    assert not idn_lgr.check_name("a\ud800.укр")

    with pytest.raises(idn_lgr.TableError, match="no zone"):
        idn_lgr.load_zones(tmp_path)
    with pytest.raises(FileNotFoundError):
        idn_lgr.load_zones(tmp_path / "missing")
    (tmp_path / "укр").mkdir()
    (tmp_path / "укр" / "o.txt").write_text("U+043E")
    zones = idn_lgr.load_zones(tmp_path)
    assert zones.suffixes == ["xn--j1amh"]
    assert idn_lgr.check_name("оо.укр", zones=zones).tables == ["o"]
    assert not idn_lgr.check_name("оо.рф", zones=zones)
    with pytest.raises(ValueError, match="not both"):
        idn_lgr.check_name("оо.укр", table=uk, zones=zones)


@pytest.mark.parametrize("text", ["сор.укр", "Сор", " сор", "сор,x", "xn--0", ""])
def test_no_collision_is_said_only_of_labels(text: str) -> None:
    table = idn_lgr.table("sap-uk")
    for a, b in [(text, "cop"), ("cop", text)]:
        with pytest.raises(idn_lgr.LabelError):
            table.collides(a, b)


def test_a_collision_is_said_of_any_text() -> None:
    assert idn_lgr.table("sap-uk").collides("сор.a", "cop.a")
