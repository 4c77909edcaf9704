import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from hfcvrp.model.errors import InputError
from hfcvrp.roads import cache
from hfcvrp.roads.cache import cached, release

pytestmark = pytest.mark.usefixtures("empty_cache")


def writing(text):
    return lambda folder: (folder / "data").write_text(text, "utf-8")


def content(key, build):
    return (cached("test", key, build) / "data").read_text("utf-8")


def test_each_key_is_built_once():
    assert [content(key, writing(text)) for key, text in ("1a", "1b", "2c")] == ["a", "a", "c"]


@pytest.mark.parametrize("damage", [b"wh", b"whale"])
def test_a_damaged_entry_is_built_again(damage):
    (cached("test", 1, writing("whole")) / "data").write_bytes(damage)
    assert content(1, writing("again")) == "again"


def test_of_two_at_once_one_builds():
    both, built = threading.Barrier(2), []

    def run(name):
        both.wait()
        return content(1, lambda folder: (built.append(name), writing(name)(folder)))

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(run, "ab")) == built * 2


def test_what_a_kill_left_half_built_is_never_used(cli, empty_cache):
    cli.environment["HFCVRP_CACHE"] = str(empty_cache)
    program = """
        import os
        from hfcvrp.roads.cache import cached
        cached("test", 1, lambda folder: ((folder / "data").write_text("half"), os._exit(9)))
    """
    cli.finish(cli.script(program), 9)
    assert content(1, writing("whole")) == "whole"
    assert not list(empty_cache.glob("*.draft"))


def test_only_our_own_unused_entries_are_removed(empty_cache):
    unused, used = (cached("test", key, writing("")) for key in (1, 2))
    foreign = empty_cache / "photos"
    foreign.mkdir()
    for folder in (unused, used, foreign):
        os.utime(folder, (1e9, 1e9))
        release(folder)
    for key in (2, 3):
        cached("test", key, writing(""))
    assert [folder.exists() for folder in (unused, used, foreign)] == [False, True, True]


def test_over_its_cap_the_longest_unused_go(monkeypatch):
    monkeypatch.setenv("HFCVRP_CACHE_GB", "2.5e-6")
    entries = []
    for key, age in enumerate((50, 90, 0)):
        entries.append(cached("test", key, writing("x" * 1000)))
        os.utime(entries[-1], (time.time() - age,) * 2)
        release(entries[-1])
    assert [entry.exists() for entry in entries] == [True, False, True]


def test_what_another_run_is_using_stays_whatever_the_cap(cli, empty_cache, monkeypatch):
    monkeypatch.setenv("HFCVRP_CACHE_GB", "0")
    cli.environment["HFCVRP_CACHE"] = str(empty_cache)
    program = """
        from hfcvrp.roads.cache import cached
        print(cached("test", 1, lambda folder: (folder / "data").write_text("a")).name, flush=True)
        input()
    """
    other = cli.script(program)
    theirs = empty_cache / other.stdout.readline().strip()
    assert (content(2, writing("b")), theirs.exists()) == ("b", True)
    cli.finish(other, given="\n")
    assert (content(3, writing("c")), theirs.exists()) == ("c", False)


def test_a_large_file_is_read_for_its_digest_only_when_it_has_changed(tmp_path, monkeypatch):
    read, digest = [], cache._read_digest
    monkeypatch.setattr(cache, "_LARGE_BYTES", 1)
    monkeypatch.setattr(cache, "_read_digest", lambda path: read.append(path) or digest(path))
    found = []
    for day, text in enumerate(("old", "new")):
        (tmp_path / "map").write_text(text, "utf-8")
        os.utime(tmp_path / "map", (day, day))
        found += [cache.file_digest(tmp_path / "map") for _ in range(2)]
    assert (len(read), len(set(found)), found[3]) == (2, 2, digest(tmp_path / "map"))


def test_a_cap_that_is_no_number_is_refused(monkeypatch):
    monkeypatch.setenv("HFCVRP_CACHE_GB", "lots")
    with pytest.raises(InputError, match="HFCVRP_CACHE_GB must be a number of gigabytes"):
        content(1, writing(""))


def test_a_cache_that_cannot_be_written_says_how_to_move_it(empty_cache):
    empty_cache.touch()
    with pytest.raises(InputError, match=r"cannot be written.*HFCVRP_CACHE"):
        content(1, writing(""))
