"""Writes the checkpoint fixtures with each format's own library, and what that library reads back.

Usage: make_checkpoint_fixtures.py FOLDER    (needs torch, numpy, h5py, onnx and gguf)

expected.tsv has a row per tensor, in the order that Kindred should give: the file, the name, the
shape, and a sum weighted by position, which changes if any value is wrong or out of place.
"""

import collections
import json
import pickle
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import gguf
import h5py
import numpy as np
import onnx
import torch
from onnx import TensorProto, helper

Fixtures = Iterator[tuple[str, Mapping[str, Any]]]
RANDOM = np.random.RandomState(7)


def normal(*shape: int) -> np.ndarray:
    return RANDOM.standard_normal(shape).astype(np.float32)


class Layer(torch.nn.Module):
    """Our own, because these formats embed the source of every class that they save."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.weight = torch.nn.Parameter(torch.randn(inputs, outputs))

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return x @ self.weight


class Network(torch.nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.register_buffer("shift", torch.randn(4))
        self.hidden, self.head = Layer(4, 3), Layer(3, 2)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return self.head(self.hidden(x - self.shift).relu())


def torch_models(folder: Path) -> Fixtures:
    model = Network().eval()
    torch.jit.script(model).save(str(folder / "script.pt"))
    yield "script.pt", model.state_dict()

    layer = Layer(4, 3).eval()
    torch.jit.freeze(torch.jit.script(layer), optimize_numerics=False).save(str(folder / "frozen.pt"))
    yield "frozen.pt", {"0": layer.weight}

    torch.save(model, folder / "legacy-module.pt", _use_new_zipfile_serialization=False)
    yield "legacy-module.pt", model.state_dict()

    generator, encoder = Network(), Network()
    optimizer = torch.optim.Adam(generator.parameters())
    generator(torch.ones(4)).sum().backward()
    optimizer.step()
    parts = {"generator": generator.state_dict(), "history_encoder": encoder.state_dict()}
    training = {"g": optimizer.state_dict(), "loss": torch.ones(1), "rng_state": torch.ones(2)}
    torch.save(parts | training, folder / "two-networks.pt", pickle_protocol=4)
    yield "two-networks.pt", {f"{p}.{k}": v for p, state in parts.items() for k, v in state.items()}

    names = [f"pytorch_model-0000{n}-of-00002.bin" for n in (1, 2)]
    shards = [{key: torch.randn(3, 2).bfloat16()} for key in ("a", "b")]
    for name, shard in zip(names, shards):
        torch.save(shard, folder / name)
    index = {"metadata": {}, "weight_map": dict(zip("ab", names))}
    (folder / "pytorch_model.bin.index.json").write_text(json.dumps(index))
    yield "pytorch_model.bin.index.json", shards[0] | shards[1]


def torch_tensors(folder: Path) -> Fixtures:
    base = torch.randn(3, 4, 5)
    views = {
        "permuted": base.permute(2, 0, 1),
        "sliced": base[1:, ::2, 1:4],
        "expanded": base[0, 0].expand(3, 5),
        "scalar": base[2, 3, 4],
        "parameter": torch.nn.Parameter(base[1]),
        "array": normal(2, 3),
    }
    torch.save(views, folder / "views.pt")
    yield "views.pt", views

    whole = torch.quantize_per_tensor(torch.randn(3, 4), 0.05, 120, torch.quint8)
    scales, zeros = torch.tensor([0.1, 0.2, 0.03]), torch.tensor([0, 1, -2])
    channels = torch.quantize_per_channel(torch.randn(2, 3, 2), scales, zeros, 1, torch.qint8)
    bias, sparse = torch.randn(3), torch.eye(3).to_sparse() * 2
    packed = {"fc._packed_params._packed_params": (whole, bias), "conv": channels, "edges": sparse}
    torch.save(collections.OrderedDict(packed), folder / "quantised.pt")
    yield "quantised.pt", {
        "fc.weight": whole.dequantize(),
        "fc.bias": bias,
        "conv": channels.dequantize(),
        "edges.values": sparse.coalesce().values(),
    }


def numpy_files(folder: Path) -> Fixtures:
    arrays = {
        "fortran": np.asfortranarray(normal(2, 3, 4)),
        "big": normal(3, 2).astype(">f8"),
        "half": normal(5).astype(">f2"),
        "whole": np.arange(-3, 3, dtype=">i2"),
    }
    np.savez_compressed(folder / "deflated.npz", **arrays, text=np.array(["a"]), mask=np.ones(2, bool))
    yield "deflated.npz", arrays
    np.save(folder / "plain.npy", arrays["fortran"])
    yield "plain.npy", {"array": arrays["fortran"]}
    with open(folder / "protocol5.npy", "wb") as file:
        np.lib.format.write_array_header_2_0(file, {"descr": "|O", "fortran_order": False, "shape": ()})
        pickle.dump(np.array(arrays, dtype=object), file, protocol=5)
    yield "protocol5.npy", arrays


def hdf5_files(folder: Path) -> Fixtures:
    layers = {f"dense_{n}": normal(2, 2) for n in range(1, 12)}
    packed, big = normal(7, 5), normal(3).astype(">f8")
    with h5py.File(folder / "chunked.h5", "w", libver="v110") as file:
        for name, values in layers.items():
            file[name] = values
        file.create_dataset("packed", data=packed, chunks=(3, 2), compression="gzip", shuffle=True)
        file["wide"] = big
        file["optimizer/vars/0"] = normal(2)
        file["outside"] = h5py.ExternalLink("ordered.h5", "/")
        file["again"] = h5py.SoftLink("/wide")
        file["cycle"] = file["/"]
    yield "chunked.h5", layers | {"packed": packed, "wide": big}

    weights = {f"{layer}.{layer}.{w}:0": normal(2) for layer in ("z", "a") for w in ("kernel", "bias")}
    with h5py.File(folder / "ordered.h5", "w") as file:
        for name, values in weights.items():
            file[name.replace(".", "/")] = values
        file.attrs["layer_names"] = ["z", "a"]
        for layer in ("z", "a"):
            file[layer].attrs["weight_names"] = np.array([f"{layer}/kernel:0", f"{layer}/bias:0"], "S")
    yield "ordered.h5", weights


def onnx_files(folder: Path) -> Fixtures:
    values = np.array([[1, -2, 3], [0, 6, -4]])
    signed = "FLOAT DOUBLE FLOAT16 BFLOAT16 INT8 INT16 INT32 INT64 INT4 FLOAT4E2M1".split()
    signed += "FLOAT8E4M3FN FLOAT8E4M3FNUZ FLOAT8E5M2 FLOAT8E5M2FNUZ".split()
    typed = {name: values for name in signed}
    typed |= {name: abs(values) for name in "UINT4 UINT8 UINT16 UINT32 UINT64".split()}
    tensors = [helper.make_tensor(n, getattr(TensorProto, n), v.shape, v.flatten()) for n, v in typed.items()]
    onnx.save(helper.make_model(helper.make_graph([], "g", [], [], tensors)), folder / "typed.onnx")
    yield "typed.onnx", typed

    weight = normal(2, 3)
    constant = helper.make_node("Constant", [], ["w"], value=onnx.numpy_helper.from_array(weight))
    branch = helper.make_node("If", ["c"], [], then_branch=helper.make_graph([constant], "then", [], []))
    onnx.save(helper.make_model(helper.make_graph([branch], "g", [], [])), folder / "constants.onnx")
    yield "constants.onnx", {"w": weight}


def gguf_files(folder: Path) -> Fixtures:
    writer = gguf.GGUFWriter(folder / "blocks.gguf", "llama")
    writer.add_block_count(3)
    writer.add_token_list(["a", "b"])
    expected = {}
    for name in "Q4_0 Q4_1 Q5_0 Q5_1 Q8_0 Q2_K Q3_K Q4_K Q5_K Q6_K IQ4_NL IQ4_XS BF16".split():
        kind = gguf.GGMLQuantizationType[name]
        row_bytes = max(gguf.GGML_QUANT_SIZES[kind][1], 8)
        while name not in expected or not np.isfinite(expected[name]).all():
            # Random bytes use every bit of a block; those that spell NaN are drawn again.
            blocks = RANDOM.randint(0, 256, (2, row_bytes)).astype(np.uint8)
            expected[name] = gguf.dequantize(blocks, kind)
        writer.add_tensor(name, blocks, raw_dtype=kind)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()
    yield "blocks.gguf", expected


def row(file: str, name: str, tensor: Any) -> str:
    values = tensor.detach().double().numpy() if torch.is_tensor(tensor) else tensor.astype(float)
    weighted = float(values.flatten() @ np.arange(1, values.size + 1))
    return f"{file}\t{name}\t{list(values.shape)}\t{weighted!r}\n"


def main(folder: Path) -> None:
    torch.manual_seed(7)
    makers = (torch_models, torch_tensors, numpy_files, hdf5_files, onnx_files, gguf_files)
    with open(folder / "expected.tsv", "w") as table:
        for make in makers:
            for file, tensors in make(folder):
                table.writelines(row(file, name, tensor) for name, tensor in tensors.items())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
