import csv
import io

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simframe import Graph, InputError, read_graph
from simframe.formats import mapping
from simframe.formats.writing import writer_for
from tests import brute
from tests.strategies import graphs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HOSTILE = ["source", "target", "=1+1", "'=1+1", "@a", "-1", "007", "1", "1.0", "NA", "#a", "#b", "%", "//", "a b", " a", "a,b", "a;b", "a\tb", "a\nb", "a\rb", '"', "'", "\\", "&amp;", "<a>", "]", "graph [", "\ngraph [", "*Vertices", "{", "é", "\u2028", "TRUE"]  # fmt: skip
label = st.sampled_from(HOSTILE) | st.text(
    st.characters(codec="utf-8", min_codepoint=32, exclude_characters="\ufffe\uffff"),
    min_size=1,
    max_size=6,
)
labels = st.lists(label, min_size=8, max_size=8, unique=True)


@pytest.mark.parametrize(
    "name", ["net.txt", "net.csv", "net.tsv", "net.graphml", "net.gml", "net.CSV.gz"]
)
@settings(max_examples=200)
@given(graphs(1, 8), labels)
def test_what_is_written_reads_back(tmp_path_factory, name, graph, labels):
    graph = nx.relabel_nodes(graph, dict(enumerate(labels)))
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(writer_for(path)(Graph.from_networkx(graph)))
    back = read_graph(path).to_networkx()
    assert (set(back), brute.edge_set(back)) == (set(graph), brute.edge_set(graph))


@pytest.mark.parametrize(
    ("name", "reader"),
    [("a.txt", nx.read_edgelist), ("a.gml", nx.read_gml), ("a.graphml", nx.read_graphml)],
)
def test_networkx_reads_a_release_with_its_isolated_vertices(tmp_path, name, reader):
    (tmp_path / name).write_bytes(writer_for(tmp_path / name)(Graph(3, [(0, 2)])))
    graph = reader(tmp_path / name)
    assert len(graph) == 3
    assert graph.has_edge("0", "2")


def cells(content):
    return [
        cell
        for row in csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
        for cell in row
    ]


@given(labels)
def test_a_mapping_reads_back_and_holds_no_formula(tmp_path_factory, labels):
    path = tmp_path_factory.getbasetemp() / "map.csv"
    path.write_bytes(mapping.write((label, str(v)) for v, label in enumerate(labels)))
    assert mapping.read(path) == {str(v): label for v, label in enumerate(labels)}
    release = writer_for(path)(Graph(8, labels=labels))
    assert not any(
        cell.lstrip().startswith(tuple("=+-@"))
        for cell in cells(path.read_bytes()) + cells(release)
    )


def test_a_spreadsheet_cannot_turn_a_mapped_label_into_a_number_or_date():
    written = cells(
        mapping.write((label, "0") for label in ("007", "1e5", "MAR1", "true", "ash", "12"))
    )
    assert written[3::3] == ["'007", "'1e5", "'MAR1", "'true", "ash", "12"]


def test_mapping_format_1(tmp_path):
    path = tmp_path / "map.csv"
    path.write_bytes(
        b"\xef\xbb\xbforiginal,release,format\r\nash,1,1\r\n\"'=a,b\",0,1\r\n'007,2,1\r\n"
    )
    assert mapping.read(path) == {"1": "ash", "0": "=a,b", "2": "007"}
    path.write_text("Original;Release;Format\nash;1;2\n")
    with pytest.raises(InputError, match="newer simframe"):
        mapping.read(path)


def test_what_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(InputError, match="extension"):
        writer_for(tmp_path / "net.xlsx")
    with pytest.raises(InputError, match="control character"):
        writer_for(tmp_path / "net.graphml")(Graph(1, labels=["\x1b"]))
