"""The client against a real server. KINDRED_TEST_COMMAND is a JSON list that starts Kindred."""

import base64
import http.server
import importlib
import json
import os
import re
import struct
import tempfile
import threading
import types
import unittest
import warnings
from pathlib import Path
from unittest import mock

import kindred

DRUGS = [
    "CC(=O)Oc1ccccc1C(=O)O aspirin",
    "OC(=O)c1ccccc1O salicylic acid",
    "Oc1ccccc1 phenol",
    "c1ccccc1O carbolic acid",
    "CCO ethanol",
]


def setUpModule():
    global folder, server
    temporary = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(temporary.cleanup)
    folder = Path(temporary.name)
    command = json.loads(os.environ.get("KINDRED_TEST_COMMAND", '["kindred"]'))
    server = kindred.serve(folder / "collections", command=command)
    unittest.addModuleCleanup(server.close)
    server.create("drugs").add(DRUGS)
    server.create("work")


def library(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        raise unittest.SkipTest(f"{name} is not installed")


def ids(rows):
    return [row.id for row in rows]


class Case(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", kindred.KindredWarning)
        self.drugs = server["drugs"]
        self.work = server["work"]
        self.work.delete(filter="id exists")


class Searching(Case):
    def test_pages_and_the_stream_give_the_same_hits(self):
        first = self.drugs.search("c1ccccc1", mode="contains", k=3, facets=["rings"])
        self.assertEqual({"rings": [(1, 4)]}, first.facets)
        paged = [hit.id for page in first.pages() for hit in page]
        self.assertEqual(["carbolic acid", "phenol", "salicylic acid", "aspirin"], paged)
        self.assertEqual(paged, ids(self.drugs.all_hits(smarts="c1ccccc1")))

    def test_many_queries_keep_their_order_and_a_wrong_one_is_named(self):
        file = folder / "query.smi"
        file.write_text("CC(=O)Oc")
        with mock.patch("kindred._collection.BATCH_SEARCHES", 2):
            results = self.drugs.search_many(["[CH3]CO", file, "S"], mode="contains", k=1)
        self.assertEqual([["ethanol"], ["aspirin"], []], [ids(result) for result in results])
        with self.assertRaisesRegex(kindred.KindredError, "query 1: "):
            self.drugs.search_many(["C", "C("])

    def test_a_wrong_option_is_refused_by_name(self):
        with self.assertRaisesRegex(kindred.KindredError, "maxDistanse") as caught:
            self.drugs.search(id="phenol", max_distanse=2)
        self.assertEqual(400, caught.exception.status)
        with self.assertRaisesRegex(kindred.KindredError, "API key"):
            len(kindred.connect(server.url, key="x" * 32)["drugs"])

    def test_pairs_and_clusters(self):
        self.assertEqual([("carbolic acid", "phenol", 0)], list(self.drugs.pairs()))
        self.assertEqual([["carbolic acid", "phenol"]], self.drugs.clusters("edit", max_distance=1))

    def test_vectors_are_numpy_arrays(self):
        library("numpy")
        names, vectors = self.drugs.vectors()
        rows = dict(zip(names, vectors))
        self.assertEqual(0, abs(rows["phenol"] - rows["carbolic acid"]).sum())
        self.assertGreater(abs(rows["phenol"] - rows["ethanol"]).sum(), 0)

    def test_a_notebook_gets_pictures_and_no_markup_of_the_data(self):
        graph = {"nodes": [{"id": "n", "label": "<b>"}], "edges": []}
        self.work.add({"<script>": "CCO", "graph": graph})
        html = self.work.search("*", mode="contains")._repr_html_()
        self.assertNotIn("<script>", html)
        pictures = [base64.b64decode(data) for data in re.findall(r'base64,([^"]+)', html)]
        self.assertEqual(2, len(pictures))
        self.assertIn(b"&lt;b&gt;", pictures[0])


class Writing(Case):
    def test_bad_items_are_named_and_the_other_batches_go_on(self):
        items = {"bad": "C(", "worse": "C1", "a": "CO", "none": None, "b": "CN"}
        with mock.patch("kindred._collection.BATCH_ITEMS", 2):
            with self.assertWarnsRegex(kindred.KindredWarning, "3 rejected, such as bad"):
                summary = self.work.add(items)
            self.assertEqual(["a", "b"], ids(self.work))
        self.assertEqual((2, ["bad", "none"]), (summary.added, [e[0] for e in summary.errors]))
        with self.assertRaisesRegex(kindred.KindredError, "^bad: "):
            self.work.add(items, strict=True)

    def test_any_id_can_be_fetched_changed_and_deleted(self):
        for name in ["..", "a/b", "e\u0301", "字" * 1024]:
            self.work.add({name: "C"})
            self.assertEqual(1, self.work.update({name: {"n": 2**60 + 1}}))
            self.assertEqual({"n": 2**60 + 1}, self.work[name].metadata)
            self.assertEqual(1, self.work.delete(name))
            self.assertNotIn(name, self.work)
        self.assertEqual(0, len(self.work))

    def test_a_dump_can_be_uploaded_and_a_failed_job_raises(self):
        self.drugs.dump(folder / "dump.jsonl")
        self.assertEqual(5, self.work.upload(folder / "dump.jsonl", id_prefix="x/").added)
        self.assertIn("x/aspirin", self.work)
        (folder / "noise.smi").write_bytes(bytes(range(8)))
        with self.assertRaisesRegex(kindred.KindredError, "noise.smi"):
            self.work.upload(folder / "noise.smi")

    def test_checkpoints_go_by_their_paths(self):
        values = [((i * 7919) % 997 - 498) / 500 for i in range(64 * 64)]
        tensor = {"dtype": "F32", "shape": [64, 64], "data_offsets": [0, 4 * len(values)]}
        header = json.dumps({"fc.weight": tensor}).encode()
        file = folder / 'mödel "1".safetensors'
        file.write_bytes(struct.pack("<Q", len(header)) + header + struct.pack("<4096f", *values))
        models = server.create("models", "models")
        models.upload(file)
        hit = models.search(str(file)).hits[0]
        self.assertEqual((file.name, "identical"), (hit.id, hit.verdict))
        self.assertEqual([file.name], models.origin(file)["identical"])
        self.assertIn("identical", models.search(id=file.name)._repr_html_())
        server.drop("models")
        self.assertEqual(["drugs", "work"], list(server))


class OtherLibraries(Case):
    def test_rdkit(self):
        chem = library("rdkit.Chem")
        alanine = chem.MolFromSmiles("C[C@H](N)C(=O)O alanine")
        alanine.SetDoubleProp("logp", -2.85)
        self.work.add([alanine, chem.MolFromSmiles("C[C@@H](N)C(=O)O")])
        hits = self.work.search(alanine, mode="same").hits
        self.assertEqual([("alanine", {"logp": -2.85})], [(hit.id, hit.metadata) for hit in hits])
        self.assertEqual(3, len(self.drugs.search(chem.MolFromSmarts("[OH][c,n]"))))

    def test_networkx(self):
        networkx = library("networkx")
        flow = networkx.DiGraph(name="flow", lines=3)
        flow.add_nodes_from([("in", {"op": "read"}), ((1, 2), {"op": "add"})])
        flow.add_edge("in", (1, 2))
        self.work.add(flow, label_column="op")
        hit = self.work.search(flow, mode="contains").hits[0]
        self.assertEqual(("flow", ["in", "(1, 2)"], 3), (hit.id, hit.names, hit.metadata["lines"]))
        self.assertEqual(0, len(self.work.search(flow.reverse(), mode="contains")))
        with self.assertRaisesRegex(ValueError, "no id or name"):
            self.work.add([networkx.path_graph(2)])

    def test_tensors_as_pyg_has_them(self):
        numpy = library("numpy")
        path = types.SimpleNamespace(
            edge_index=numpy.array([[0, 1, 1, 2], [1, 0, 2, 1]]), x=numpy.eye(3), y=numpy.array([7])
        )
        self.work.add({"path": path})
        item = self.work["path"]
        self.assertEqual((3, 2), (len(item.raw["nodes"]), len(item.raw["edges"])))
        self.assertEqual({"y": 7}, item.metadata)
        self.assertEqual(["path"], ids(self.work.search(path, mode="same")))

    def test_pandas(self):
        pandas = library("pandas")
        table = pandas.DataFrame(
            {
                "ID": [1, 2, 3],
                "SMILES": ["CO", "CN", None],
                "big": pandas.array([2**60 + 1, None, 0], dtype="Int64"),
                "made": pandas.to_datetime(["2024-03-01T12:00:00+02:00", None, None]),
            }
        )
        self.assertEqual(["3"], [place for place, _ in self.work.add(table).errors])
        self.work.update(pandas.DataFrame({"id": [1, 2], "big": [None, None], "n": [0.5, 1.5]}))
        back = kindred.to_pandas(self.work).set_index("id")
        self.assertEqual((2**60 + 1, 1.5), (back.big["1"], back.n["2"]))
        found = self.work.search("C", mode="contains", filter="made = '2024-03-01T10:00Z'")
        self.assertEqual(["1"], list(found.to_pandas().id))
        with self.assertRaisesRegex(ValueError, "id_column"):
            self.work.add(table[["SMILES"]])


class UnreliableServer(unittest.TestCase):
    """A stand-in, since the real server is busy or dies only by chance."""

    def collection(self, replies):
        self.bodies = bodies = []

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                bodies.append(self.rfile.read(int(self.headers["Content-Length"])))
                self.wfile.write(replies.pop(0))

        stand_in = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=stand_in.serve_forever, args=(0.01,)).start()
        self.addCleanup(stand_in.server_close)
        self.addCleanup(stand_in.shutdown)
        return kindred.connect(f"http://127.0.0.1:{stand_in.server_port}", retries=1)["c"]

    def test_a_busy_server_is_asked_again_but_not_for_ever(self):
        busy = b'HTTP/1.0 429 Busy\r\nRetry-After: 0\r\n\r\n{"detail":"too many"}'
        collection = self.collection([busy, b'HTTP/1.0 200 OK\r\n\r\n{"deleted":4}', busy, busy])
        self.assertEqual(4, collection.delete(filter="n = 1"))
        self.assertEqual([b'{"filter": "n = 1"}'] * 2, self.bodies)
        with self.assertRaisesRegex(kindred.KindredError, "too many"):
            collection.delete(filter="n = 1")

    def test_a_download_that_is_cut_off_raises(self):
        cut = b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n\n\r\n"
        with self.assertRaisesRegex(kindred.KindredError, "IncompleteRead"):
            list(self.collection([cut]).all_hits("C"))
