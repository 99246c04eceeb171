"""audit, anonymise and verify."""

import json
import stat

import networkx as nx
import pytest

import simframe
from simframe.formats import mapping
from tests import brute


@pytest.fixture
def original(tmp_path):
    graph = nx.relabel_nodes(nx.les_miserables_graph(), {"Napoleon": "=Napoleon", "Myriel": "007"})
    nx.to_pandas_edgelist(graph).to_csv(tmp_path / "net.csv")
    return graph


def test_audit(cli, original):
    facts = json.loads(cli("audit", "net.csv", "--json", "--ell", "2").stdout)
    expected = 77, 254, 1, len(brute.vulnerable(original, 2, 2))
    assert (
        tuple(facts[key] for key in ("vertices", "edges", "anonymity", "vulnerable_sets"))
        == expected
    )
    words = cli("audit", "net.csv").stdout
    assert "77 vertices and 254 edges. Dropped: 254 weights" in words
    assert "(1,1)-anonymous" in words
    assert words.split("most exposed:\n")[1].split()[:3] == ["007", "singled", "out"]


def test_a_release_through_the_installed_command(command, original, tmp_path):
    words = command(
        "anonymize", "net.csv", "out.txt", "--defense", "algorithm1", "k=4", "--mapping", "map.csv"
    ).stdout
    assert "(4,1) adjacency transformation" in words
    assert "one sybil, not seven" in words
    assert stat.S_IMODE((tmp_path / "map.csv").stat().st_mode) == 0o600
    header, *lines = (tmp_path / "out.txt").read_text().splitlines()
    rows = [tuple(map(int, line.split())) for line in lines]
    assert (header, rows) == ("# source target", sorted(tuple(sorted(row)) for row in rows))
    back = nx.relabel_nodes(
        simframe.read_graph(tmp_path / "out.txt").to_networkx(), mapping.read(tmp_path / "map.csv")
    )
    assert brute.edge_set(original) < brute.edge_set(back)
    assert not brute.still_vulnerable(original, back, 4, 1)

    check = "verify", "net.csv", "out.txt", "--ell", "1", "--mapping", "map.csv", "--k"
    assert "holds" in command(*check, "4").stdout
    witness = json.loads(command(*check, "5", "--json", status=1).stdout)["witness"]
    assert frozenset(witness) in brute.still_vulnerable(original, back, 5, 1)


def test_numbers_are_random_unless_a_seed_says_otherwise(cli, original, tmp_path):
    def release(*words):
        errors = cli(
            "anonymise", "net.csv", "out.gml", "--defence", "none", "--force", *words
        ).stderr
        return (tmp_path / "out.gml").read_text(), errors

    first, second = release(), release()
    assert first[0] != second[0]
    assert "Valjean" not in first[0]
    assert "net.csv" not in first[0]
    assert not first[1]
    assert {path.name for path in tmp_path.iterdir()} == {"net.csv", "out.gml"}
    assert release("--seed", "1") == release("--seed", "1")
    assert "not private" in release("--seed", "1")[1]
    text, errors = release("--keep-labels")
    assert "Valjean" in text
    assert "not private" in errors


def test_added_vertices_go_through_the_mapping(cli, original):
    assert (
        "Vertices added: 3"
        in cli(
            "anonymise", "net.csv", "out.csv", "--defence", "k_match", "k=5", "--mapping", "m.csv"
        ).stdout
    )
    assert (
        "NOT hold"
        in cli(
            "verify",
            "net.csv",
            "out.csv",
            "--k",
            "30",
            "--ell",
            "1",
            "--mapping",
            "m.csv",
            status=1,
        ).stdout
    )


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("net.csv --defence none --force", 2, "never replaced"),
        ("link.csv --defence none --force", 2, "never replaced"),
        ("out.csv --defence none --force --mapping net.csv", 2, "never replaced"),
        ("old.csv --defence none", 2, "--force"),
        ("out.csv --defence none --mapping old.csv", 2, "--force"),
        ("out.csv --defence none --mapping out.csv", 2, "two files"),
        ("out.csv --defence none --mapping no/map.csv", 2, "no folder"),
        ("out.pdf --defence none", 2, "extension"),
        ("out.csv --defence algorithm1 k=50", 2, "from 2 to 38"),
        ("out.csv --defence algoritm1", 2, "Did you mean 'algorithm1'"),
        (
            "old.csv --force --defence algorithm2 as_printed=true --mapping map.csv",
            1,
            "does not hold",
        ),
    ],
)
def test_nothing_is_written_or_lost_on_failure(cli, original, tmp_path, words, status, cause):
    (tmp_path / "old.csv").write_text("precious")
    (tmp_path / "link.csv").symlink_to("net.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert cause in cli("anonymise", "net.csv", *words.split(), status=status).stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_verify_never_passes_for_want_of_matching_labels(cli, original, tmp_path):
    cli("anonymise", "net.csv", "out.csv", "--defence", "none", "--mapping", "map.csv")
    claim = "--k", "2", "--ell", "1"
    assert "--mapping" in cli("verify", "net.csv", "out.csv", *claim, status=2).stderr
    (tmp_path / "a.txt").write_text("0 1\n1 2\n2 3\n3 4\n")
    (tmp_path / "b.txt").write_text("1 4\n4 2\n2 0\n0 3\n")  # the same path, renumbered
    assert "--mapping" in cli("verify", "a.txt", "b.txt", *claim, status=2).stderr
    lines = (tmp_path / "map.csv").read_bytes().splitlines(keepends=True)
    (tmp_path / "map.csv").write_bytes(b"".join(lines[:-5]))
    assert (
        "lacks"
        in cli("verify", "net.csv", "out.csv", *claim, "--mapping", "map.csv", status=2).stderr
    )
