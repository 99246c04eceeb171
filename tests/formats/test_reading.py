"""Files as people save them."""

import bz2
import csv
import gzip
import io
import lzma
import warnings
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simframe import InputError, read_graph
from simframe.formats import integers
from simframe.formats.parsed import Hints
from simframe.formats.reading import read
from tests import brute, real_graphs

pytestmark = pytest.mark.filterwarnings("error")
AWKWARD = Path(__file__).parent / "awkward"
NAMES = {frozenset(e) for e in (("ash", "birch"), ("birch", "cedar"), ("cedar", "elm"))}
NUMBERS = {frozenset(e) for e in ("12", "23", "34")}
CLEAN = "source,target\nash,birch\nbirch,cedar\ncedar,elm\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="net.txt"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


def edges(path, **hints):
    graph = read_graph(path, **hints).to_networkx()
    assert not list(nx.isolates(graph))
    return brute.edge_set(graph)


def check_against_index(folder, index):
    for row in csv.DictReader(io.StringIO(index.read_text("utf-8")), delimiter="\t"):
        if row["vertices"] == "refuse":
            with pytest.raises(InputError, match="cut short"):
                read_graph(folder / row["file"])
        elif row["vertices"] == "warn or refuse":
            with pytest.warns(UserWarning, match=r"line \d"):
                assert "" not in read_graph(folder / row["file"]).labels
        else:
            graph = read_graph(folder / row["file"])
            assert (graph.n, graph.m) == (int(row["vertices"]), int(row["edges"])), row["file"]
            if "components" in row and graph.m < 10**5:
                assert nx.number_connected_components(graph.to_networkx()) == int(row["components"])


def test_awkward_files():
    check_against_index(AWKWARD, AWKWARD / "INDEX.tsv")


def test_public_files():
    check_against_index(real_graphs.FOLDER, real_graphs.path("INDEX.tsv"))


def zipped(content, *extra):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        for name in ("folder/net.csv", *extra):
            file.writestr(name, content)
    return archive.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(pack(CLEAN.encode()) for pack in (gzip.compress, bz2.compress, lzma.compress, zipped)),
        zipped(gzip.compress(CLEAN.encode()), "__MACOSX/._net.csv"),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,\n", ",\n")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " ", "   ", " , ")),
        *(
            CLEAN.replace("source,target", header)
            for header in (
                "SOURCE,Target",
                "from,to",
                "node1,node2",
                "V1,V2",
                "person,friend",
                "u,v",
                "# source,target",
            )
        ),
        CLEAN.removeprefix("source,target\n"),
        CLEAN + "source,target\nash,birch\n",
        "Friends in the forest\n\nExported today, by hand\n" + CLEAN + "# the end\n",
        "sep=;\r\n" + CLEAN.replace(",", ";"),
        '"","from","to"\n"1","ash","birch"\n"2","birch","cedar"\n"3","cedar","elm"\n',
        '"from" "to"\n"1" "ash" "birch"\n"2" "birch" "cedar"\n"3" "cedar" "elm"\n',
        "Id;Weight;Target;Type;Source\n0;1,5;ash;x;birch\n1;2;cedar;x;birch\n2;3;elm;x;cedar\n",
        "#,source,target\n1,ash,birch\n2,birch,cedar\n3,cedar,elm\n",
        'note,source,target\n"one, ""two""\nthree",ash,birch\n,birch,cedar\nx,cedar,elm',
        "tree,other,weight\nash,birch,1\nbirch,cedar,2\ncedar,elm,3\n",
        "ash birch {}\nbirch cedar {'weight': 2, 'x': 1}\ncedar elm {}\n",
        "ash birch 0,5\nbirch cedar 1,5\ncedar elm 2,5\n",
        "x,ash,birch,cedar,elm\nash,0,1,0,0\nbirch,1,0,2.5,0\ncedar,0,2.5,0,1\nelm,0,0,1,0\n",
        "Title\n;ELM;ASH;BIRCH;CEDAR\nash;;;1;\nbirch;;;;1\ncedar;1;;;\nelm;;;;\n",
        "ash birch cedar elm\nash 0 1 0 0\nbirch 1 0 1 0\ncedar 0 1 0 1\nelm 0 0 1 0\n",
        "ash,birch,cedar,elm\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
        '% c\n*network x\n*VERTICES 4\n1 "ash" 0 0\n2 birch\n3 cedar\n4 elm\n*Arcslist\n2 1 3\n*edges\n3 4\n*Partition p\n*Vertices 4\n1\n',
        "DL N = 4\nlabels:\nash,birch,cedar,elm\ndata:\n0 1 0 0 1 0 1 0\n0 1 0 1\n0 0 1 0",
        "dl n=4 format=lowerhalf diagonal=absent\nlabels:\nash birch cedar elm\ndata:\n1\n0 1\n0 0 1",
        "dl n=4, format=nodelist1\nlabels embedded\ndata:\nbirch ash cedar\nelm cedar",
        "dl n=4 labels embedded data:\nash birch cedar elm\nash 0 1 0 0\nbirch 0 0 1 0\ncedar 0 0 0 1\nelm 0 0 0 0",
    ],
    ids=lambda content: repr(content)[:50] if isinstance(content, str) else "bytes",
)
def test_ordinary_variation_gives_the_same_graph(saved, content):
    assert edges(saved(content)) == NAMES


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 3\n3 4",
        "1\t2\n2 3\n  3   4  \n",
        "1 2\t0.5\n2 3\t1\n3 4\t-2e3\n",
        "1 2 # first\n2 3\n3 4\n",
        "A small test network\n1 2\n2 3\n3 4\n",
        "alpha,beta\n1,2\n2,3\n3,4\n",
        "# weight source target\n9 1 2\n9 2 3\n9 3 4\n",
        "1 2 1 1001\n2 3 1 1002\n3 4 1 1003\n2 1 1 1004\n",
        "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
        ",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0\n3,0,1,0,1\n4,0,0,1,0\n",
        "%%MatrixMarket matrix coordinate real general\n% c\n4 4 4\n1 2 1.5\n2 3 1\n4 3 -1\n1 4 0\n",
        "%%MatrixMarket matrix array integer symmetric\n4 4\n0\n1\n0\n0\n0\n1\n0\n0\n1\n0\n",
        "*Vertices 4\n*Matrix\n0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n",
    ],
)
def test_ordinary_variation_with_numbers(saved, content):
    assert edges(saved(content)) == NUMBERS


WRITERS = {
    "net.gml": nx.write_gml,
    "net.graphml": nx.write_graphml,
    "net.gexf": nx.write_gexf,
    "net.net": nx.write_pajek,
    "net.edgelist": nx.write_edgelist,
    "list.csv": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path),
    "bare.csv": lambda g, path: pd.DataFrame(list(g.edges)).to_csv(path),
    "headed.csv": lambda g, path: nx.to_pandas_adjacency(g).to_csv(path, index=False),
    "matrix.csv": lambda g, path: nx.to_pandas_adjacency(g).to_csv(path),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(
    "make", [nx.les_miserables_graph, nx.karate_club_graph, lambda: nx.cycle_graph(400)]
)
def test_what_libraries_write(tmp_path, name, make):
    graph = nx.relabel_nodes(nx.Graph(make().edges), str)
    WRITERS[name](graph, tmp_path / name)
    assert edges(tmp_path / name) == brute.edge_set(graph)


def test_a_symmetric_matrix_of_weights_is_not_taken_for_a_labelled_one(saved):
    graph = read_graph(saved("0 5 7 9\n5 0 1 0\n7 1 0 0\n9 0 0 0\n"))
    assert (graph.n, graph.m) == (4, 4)


@pytest.mark.parametrize("n", [30, 400])
def test_a_matrix_from_numpy(tmp_path, n):
    np.savetxt(tmp_path / "net.txt", nx.to_numpy_array(nx.cycle_graph(n)))
    graph = read_graph(tmp_path / "net.txt")
    assert (graph.n, graph.m) == (n, n)


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("source,target\n#a,#b\n#b,#c\n", ["#a", "#b", "#c"]),
        ("source,target\n#a,b\nb,#a\n", ["#a", "b"]),
        ("v1 v2\nv2 v3\n", ["v1", "v2", "v3"]),
        ("u v\nv w\n", ["u", "v", "w"]),
        ("Fox, R\tOwl, G\nOwl, G\tHare, B\n", ["Fox, R", "Hare, B", "Owl, G"]),
        ("99999999999999999999 1\n1 10\n", ["1", "10", "99999999999999999999"]),
        ("% bip\n1 1\n", ["column 1", "row 1"]),
        ("% sym\n% 1 3 3\n1 2\n", ["1", "2", "3"]),
        ('graph [ node [ id 1 label "a&amp;b&#233;&c" ] ]', ["a&bé&c"]),
    ],
)
def test_labels_stay_as_typed(saved, content, labels):
    assert list(read_graph(saved(content)).labels) == labels


@pytest.mark.parametrize(
    ("content", "message", "hints", "m"),
    [
        ("a,b,c\n1,2,3\n2,3,4\n", "line 1.*option columns", {"columns": ["b", "C"]}, 2),
        ("1 2 3 4\n2 3\n3 4\n", "line 1 has 4 fields.*columns", {"columns": [1, 2]}, 3),
        ("0.5,1,2\n0.25,2,3\n", "line 1.*columns", {"columns": [2, 3]}, 2),
        ("2020-01-01 1 2\n2020-01-02 2 3\n", "line 1.*columns", {"columns": [2, 3]}, 2),
        ("a - b\na - d\n", "line 1.*columns", {"columns": [1, 3]}, 2),
        ("Id,Label\n1,ash\n2,elm\n", "line 1.*columns", {"columns": [1, 2]}, 2),
        ("a knows b\nb knows c\n", "line 1.*columns", {"columns": [1, 3]}, 2),
        ("0 2 3\n2 0 1\n3 1 0\n", "line 1.*option format", {"format": "matrix"}, 3),
        ("a:b\nb:c\n", "line .*option separator", {"separator": ":"}, 2),
        (b"\xc3\xa9,b\n\xe9,b\n", "line 2.*option encoding", {"encoding": "latin-1"}, 2),
        ("tree,other\na,b\nb,c\n", "line 1.*option header", {"header": True}, 2),
        ("é,b\nb,c\n".encode("cp1252"), "line 1.*option encoding", {"encoding": "cp1252"}, 2),
    ],
)
def test_an_ambiguous_file_names_the_line_and_the_option_that_settles_it(
    saved, content, message, hints, m
):
    with pytest.raises((InputError, UserWarning), match=message):
        read_graph(saved(content))
    assert read_graph(saved(content), **hints).m == m


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# Nodes: 9 Edges: 9\n1 2\n", "may be cut short"),
        ("5 4\n1 2\n2 3\n3 4\n4 5\n", "may state the size"),
        ("1: 2\n1: 3\n2: 3\n", "kept as two vertices"),
        ("a,b\nb,A\n", "kept as two vertices"),
        ("source,target\na,b\n#N/A,b\n", "skipped as a comment"),
        ('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]', "share a name"),
    ],
)
def test_doubts_are_voiced(saved, content, message):
    with pytest.warns(UserWarning, match=message):
        read_graph(saved(content))


def test_one_line_says_what_was_dropped(saved):
    reading = read(saved("1 2 5\n2 1 5\n1 2 5\n1 2 5\n3 3 5\n"), Hints())
    assert reading.dropped == "1 reverse direction, 2 repeats, 1 self-loop, 5 weights"


@given(st.data())
def test_the_fast_path_agrees_with_the_general_one(tmp_path_factory, data):
    word = st.integers(0, 12).map(str) | st.sampled_from(["01", "10" * 9, "10" * 10, "7", "7", "7"])
    gap, end = (
        data.draw(st.sampled_from([" ", "\t", ",", " ; "])),
        data.draw(st.sampled_from(["\n", "\r\n", "\r", " \n\n"])),
    )
    extra = data.draw(st.sampled_from([[], ["0.5"], ["-1", "2e9"]]))
    rows = data.draw(st.lists(st.tuples(word, word), min_size=1, max_size=8))
    path = tmp_path_factory.getbasetemp() / "numbers.txt"
    path.write_bytes(end.join(gap.join([*row, *extra]) for row in rows).encode())
    with warnings.catch_warnings(action="ignore"), pytest.MonkeyPatch.context() as patch:
        fast = read(path, Hints("edgelist"))
        patch.setattr(integers, "read_pairs", lambda *_: None)
        slow = read(path, Hints("edgelist"))
    assert (fast, list(fast.graph.labels)) == (slow, list(slow.graph.labels))
    assert brute.edge_set(fast.graph.to_networkx()) == {frozenset(r) for r in rows if r[0] != r[1]}
