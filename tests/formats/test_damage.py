"""Damaged and oversized input gives a graph or our own error, quickly and in little memory."""

import bz2
import gzip
import lzma
import pickle
import random
import tracemalloc

import pytest

from simframe import InputError, read_graph
from simframe.formats import limits
from tests.formats.test_reading import zipped

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TABLE = b'Title\nSource,Target,Weight\n"a b",c,1\n# note\nc,d,2.5\n'
SAMPLES = {
    "a.csv": TABLE,
    "numbers.txt": b"# Nodes: 3 Edges: 2\n1 2 5\n2 3 7\n",
    "out.a": b"% bip unweighted\n% 2 2 2\n1 1\n2 2\n",
    "matrix.csv": b";a;b;c\na;0;1;0\nb;1;0;1\nc;0;1;0\n",
    "bits.txt": b"0 1 0 1\n1 0 1 0\n0 1 0 0\n1 0 0 0\n",
    "a.mtx": b"%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    "b.mtx": b"%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    "a.gml": b'graph [\n node [ id 1 label "a&#38;" ]\n node [ id 2 ]\n edge [ source 1 target 2 ]\n]',
    "a.net": b'*Vertices 3 1\n1 "a"\n*Arcs\n1 2 1\n*Edgeslist\n1 2 3\n*Matrix\n1 0\n',
    "a.dl": b"dl n=3 format=edgelist1\nlabels:\na,b,c\nlabels embedded\ndata:\na b 1\nb c\n",
    "b.dl": b"dl nr=2 nc=2\nrow labels:\na b\ncol labels:\nc d\ndata:\n1 0\n0 1\n",
    "a.graphml": b'<?xml version="1.0" encoding="UTF-8"?><graphml><key id="k" attr.name="name"/><graph><node id="a"><data key="k">x</data></node><node id="b"/><edge source="a" target="b"/></graph></graphml>',
    "a.gexf": b'<gexf><graph><node id="a" label="x"/><node id="b"/><edge source="a" target="b"/></graph></gexf>',
    "a.gz": gzip.compress(TABLE, mtime=0),
    "a.bz2": bz2.compress(TABLE),
    "a.xz": lzma.compress(TABLE),
    "a.zip": zipped(TABLE),
    "wide.csv": TABLE.decode().encode("utf-16"),
}
JUNK = [b"", b"", b"\n", b"\r", b'"', b",", b" ", b"\t", b"0", b"-1", b"9" * 12, b"9" * 5000, b"[", b"]", b"#", b"*", b"<", b"&", b"\xff", b"\0", b"1e999", "²".encode(), "\x85".encode(), b"\x0b"]  # fmt: skip


@pytest.mark.parametrize("name", SAMPLES)
def test_truncated_or_corrupted_input(tmp_path, name):
    clean, rng, path = SAMPLES[name], random.Random(name), tmp_path / name
    variants = [clean[:end] for end in range(len(clean))]
    for _ in range(600):
        content = bytearray(clean)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(content) + 1)
            content[at : at + rng.randint(0, 4)] = rng.choice([*JUNK, rng.randbytes(1)])
        variants.append(content)
    path.write_bytes(clean)
    assert read_graph(path).m
    refused = 0
    for content in variants:
        path.write_bytes(content)
        try:
            graph = read_graph(path)
        except InputError:
            refused += 1
        else:
            assert len(set(graph.labels) - {""}) == graph.n, content
    assert refused


ENTITIES = '<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml><graph><node id="&b;"/></graph></graphml>'


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "*Vertices 100000000000\n", "limit"),
        (lambda: "%%MatrixMarket matrix coordinate\n100000000000 100000000000 0\n", "limit"),
        (lambda: "%%MatrixMarket matrix coordinate\n3 3 100000000000\n", "limit"),
        (lambda: "%%MatrixMarket matrix array general\n9000000 9000000\n1\n", "declared size"),
        (lambda: "dl n=100000000000 data:\n", "limit"),
        (lambda: "dl n=9000000 data:\n1", "cut short"),
        (lambda: "% sym\n% 1 100000000000 100000000000\n1 2\n", "limit"),
        (lambda: "graph [" + " a [" * 1000, "nesting"),
        (lambda: "<graphml>" + "<a>" * 1000, "nesting"),
        (lambda: "1 " + "2" * limits.LINE_LENGTH, "characters on line 1"),
        (lambda: gzip.compress(b"1 2\n" * 2**20) * 2000, "expands"),
        (lambda: bz2.compress(b"\n" * 2**22) * 2000, "expands"),
        (lambda: gzip.compress(gzip.compress(b"1 2\n" * 2**20) * 2000), "expands"),
        (lambda: ENTITIES, "entities"),
        (lambda: '<!DOCTYPE g SYSTEM "other.dtd"><gexf><node id="a&b;"/></gexf>', "entities"),
        (lambda: pickle.dumps([1]), "pickle"),
        (lambda: zipped(b"1 2", "more.csv"), "2 files"),
        (lambda: zipped(b"1 2", "xl/workbook.xml"), "Excel"),
        (lambda: "<!DOCTYPE html><p>Not found", "web page"),
        (lambda: '{"nodes": [],\n"links": []}', "JSON"),
        (lambda: "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not a declared node"),
        (lambda: "%%MatrixMarket matrix coordinate\n3 3 2\n1 2\n", "cut short"),
    ],
)
def test_refusals_name_the_cause_and_spend_little_memory(tmp_path, make, cause):
    content = make()
    (tmp_path / "net").write_bytes(content if isinstance(content, bytes) else content.encode())
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read_graph(tmp_path / "net")
        assert tracemalloc.get_traced_memory()[1] < 2 * limits.EXPANSION_FREE_BYTES
    finally:
        tracemalloc.stop()
