"""PyTorch's side of the training-step benchmark; RankingGnn.java is the same model.

Usage: training_step.py DATA STEPS RATE
Prints PyTorch's version, then each step's loss and milliseconds of thread CPU time.
"""

import json
import sys
import time
from pathlib import Path
from typing import NamedTuple

import torch
from torch import Tensor

ROUNDS = 3


class Batch(NamedTuple):
    features: Tensor
    sources: Tensor
    targets: Tensor
    graphs: Tensor


def read_safetensors(path: Path) -> dict[str, Tensor]:
    content = bytearray(path.read_bytes())
    start = 8 + int.from_bytes(content[:8], "little")
    tensors = {}
    for name, entry in json.loads(content[8:start]).items():
        if name != "__metadata__":
            begin, end = entry["data_offsets"]
            values = torch.frombuffer(content[start + begin : start + end], dtype=torch.float32)
            tensors[name] = values.reshape(entry["shape"]).clone()
    return tensors


def take_batches(tensors: dict[str, Tensor]) -> list[Batch]:
    batches: list[Batch] = []
    while f"batch{len(batches)}.features" in tensors:
        parts = [tensors.pop(f"batch{len(batches)}.{field}") for field in Batch._fields]
        batches.append(Batch(parts[0], *(indices.long() for indices in parts[1:])))
    return batches


def segment_sum(rows: Tensor, segments: Tensor, count: int) -> Tensor:
    # With plain indexing for the gathers, this was faster than index_add_ and index_select.
    return rows.new_zeros(count, rows.shape[1]).index_put_((segments,), rows, accumulate=True)


def ranking_loss(weights: dict[str, Tensor], batch: Batch) -> Tensor:
    def linear(name: str, x: Tensor) -> Tensor:
        return torch.addmm(weights[f"{name}.bias"], x, weights[f"{name}.weight"])

    nodes = batch.features
    for i in range(ROUNDS):
        ends = [nodes[batch.sources], nodes[batch.targets]]
        messages = linear(f"message{i}", torch.cat(ends, 1)).relu_()
        inbox = segment_sum(messages, batch.targets, len(nodes))
        nodes = linear(f"update{i}", torch.cat([nodes, inbox], 1)).relu_()
    graphs = int(batch.graphs[-1]) + 1
    scores = linear("score", segment_sum(nodes, batch.graphs, graphs))
    pairs = scores[: graphs // 2 * 2].reshape(-1, 2)
    return (pairs[:, 1] - pairs[:, 0] + 1).relu().mean()


def blas() -> str:
    """The BLAS in use. Debian's PyTorch runs six times slower on the reference one."""
    maps = Path("/proc/self/maps")
    loaded = maps.read_text() if maps.exists() else ""
    if "openblas" in loaded:
        return "OpenBLAS"
    if torch.backends.mkl.is_available():
        return "MKL"
    return "reference BLAS (slow: install OpenBLAS)" if "/blas/libblas" in loaded else "other BLAS"


def main(data: Path, steps: int, rate: float) -> None:
    torch.set_num_threads(1)
    weights = read_safetensors(data)
    batches = take_batches(weights)
    adam = torch.optim.Adam([w.requires_grad_() for w in weights.values()], lr=rate)
    print(f"{torch.__version__}, {blas()}")
    for step in range(steps):
        start = time.thread_time()
        adam.zero_grad(set_to_none=True)
        loss = ranking_loss(weights, batches[step % len(batches)])
        loss.backward()
        adam.step()
        print(loss.item(), (time.thread_time() - start) * 1000)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]))
