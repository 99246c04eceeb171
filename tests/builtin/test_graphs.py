import pytest

from simframe import InputError
from simframe.registry import installed


def load(name, **options):
    return installed().choose("graph", name, options).instance.load()


def test_embedded_graphs():
    sizes = {
        "karate": (34, 78),
        "les_miserables": (77, 254),
        "florentine": (15, 20),
        "davis": (32, 89),
    }
    assert {name: (load(name).n, load(name).m) for name in sizes} == sizes


@pytest.mark.parametrize("name", ["erdos_renyi", "barabasi_albert", "watts_strogatz"])
def test_generators_follow_their_seed(name):
    assert load(name, n=50).n == 50
    assert load(name, seed=1) == load(name, seed=1) != load(name, seed=2)
    with pytest.raises(InputError, match="n must be"):
        load(name, n=0)


def test_largest_component(tmp_path):
    (tmp_path / "net.txt").write_text("b c\nc d\na e\n")
    graph = load("file", path=tmp_path / "net.txt", largest_component=True).to_networkx()
    assert list(graph.edges) == [("b", "c"), ("c", "d")]
    assert len(graph) == 3
