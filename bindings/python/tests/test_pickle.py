"""Tables and results in sets, pickles and other processes."""

import multiprocessing
import pickle
import shutil
from pathlib import Path
from typing import TypeVar

import pytest

import idn_lgr

T = TypeVar("T")
LABELS = ["оо", "oo", "οο", "мы", "київ", "xn--n1aa", "ß"]


def sent(value: T) -> T:
    copy: T = pickle.loads(pickle.dumps(value))
    return copy


def answers(rules: idn_lgr.Rules) -> list[object]:
    return [repr(rules), *[(rules.check(it), rules.bucket_key(it)) for it in LABELS]]


@pytest.fixture
def tld(tmp_path: Path) -> Path:
    folder = tmp_path / "example"
    folder.mkdir()
    (folder / "en.txt").write_text("U+0061..U+007A")
    (folder / "ru.txt").write_bytes("# я\nDialect: canonical\nU+043E;U+006F".encode("koi8-r"))
    (tmp_path / "el.txt").write_text("Dialect: canonical\nU+03BF;U+006F")
    return folder


def test_a_pickle_needs_no_files(tld: Path) -> None:
    blocking = [tld.parent / "el.txt"]
    whole = idn_lgr.load(tld, encoding="koi8-r", blocking=blocking)
    assert isinstance(whole, idn_lgr.TableSet)
    all_kinds = [
        whole,
        whole["ru"],
        idn_lgr.load(tld / "en.txt", blocking=blocking),
        idn_lgr.load("uk", lift=["extended-cp"]),
        idn_lgr.table("sap-uk"),
    ]
    blocking[0].unlink()
    zones = idn_lgr.load_zones(tld.parent, encoding="koi8-r")
    shutil.rmtree(tld)
    for rules in all_kinds:
        assert answers(sent(rules)) == answers(rules)
    assert sent(whole).collides("οο", "оо")
    assert idn_lgr.check_name("оо.example", zones=sent(zones)).tables == ["ru"]
    assert len(pickle.dumps(idn_lgr.table("uk"))) < 100


def test_a_pool_of_new_processes(tld: Path) -> None:
    rules = idn_lgr.load(tld, encoding="koi8-r")
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert pool.map(rules.check, LABELS) == [rules.check(label) for label in LABELS]
        with pytest.raises(idn_lgr.LabelError) as caught:
            pool.map(rules.count_variants, ["aß"])
    assert caught.value.position == 2


def test_results_are_hashable(tld: Path) -> None:
    rules, uk = idn_lgr.load(tld, encoding="koi8-r"), idn_lgr.table("uk")
    results = [rules.check("оо"), rules.check("ß"), uk.check("я"), uk.review(uk)]
    results += [next(rules.variants("оо")), idn_lgr.check_name("я.укр", table=uk)]
    assert len({*results, *sent(results)}) == len(results)


def test_the_stub_of_diff_refuses_what_the_call_refuses(tld: Path) -> None:
    # Strict checking fails on a comment that hides no error.
    rules, uk = idn_lgr.load(tld, encoding="koi8-r"), idn_lgr.table("uk")
    assert isinstance(rules, idn_lgr.TableSet)
    with pytest.raises(TypeError):
        uk.diff(rules)  # type: ignore[arg-type]
    with pytest.raises(TypeError):
        rules.diff(uk)  # type: ignore[misc]
