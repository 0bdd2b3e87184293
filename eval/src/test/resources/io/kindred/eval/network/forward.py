"""Writes seeded PyTorch networks, with inputs and PyTorch's outputs, into a folder.

For each NAME: NAME.npz (the weights as plain arrays), NAME.cases.npz, and for most NAME.onnx.
"""

import sys
from pathlib import Path

import numpy
import torch
from torch import Tensor, nn
from torch.nn import functional


class Residual(nn.Sequential):
    def forward(self, x: Tensor) -> Tensor:
        return x + super().forward(x)


class Projected(nn.Module):
    """A ResNet's downsampling block."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.main = nn.Sequential(
            nn.Conv2d(inputs, outputs, 3, stride=2, padding=1), nn.BatchNorm2d(outputs), nn.ReLU(),
            nn.Conv2d(outputs, outputs, 3, padding=1),
        )
        self.shortcut = nn.Sequential(nn.Conv2d(inputs, outputs, 1, stride=2), nn.BatchNorm2d(outputs))

    def forward(self, x: Tensor) -> Tensor:
        return (self.main(x) + self.shortcut(x)).relu()


class Sine(nn.Module):
    def forward(self, x: Tensor) -> Tensor:
        return torch.sin(30 * x)


class View(nn.Module):
    def forward(self, x: Tensor) -> Tensor:
        return x.view(x.size(0), -1)


class Attention(nn.MultiheadAttention):
    def forward(self, x: Tensor) -> Tensor:
        return super().forward(x, x, x)[0]


class LikeKeras(nn.Module):
    """Pads at the end for a stride of 2, and flattens pixel after pixel."""

    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Conv2d(2, 3, (3, 2), stride=2)
        self.norm = nn.BatchNorm2d(3, eps=1e-3)
        self.second = nn.Conv2d(3, 3, 3, padding=1)
        self.last = nn.Linear(12, 4)

    def forward(self, x: Tensor) -> Tensor:
        x = self.norm(self.first(functional.pad(x, (0, 0, 0, 1)))).relu()
        x = functional.max_pool2d(x + self.second(x).tanh(), 2)
        return self.last(x.permute(0, 2, 3, 1).flatten(1)).softmax(1)


class LikeKerasInOneRow(nn.Module):
    """A causal and dilated convolution beside a projection, flattened step after step."""

    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Conv1d(2, 4, 3, dilation=2, groups=2)
        self.norm = nn.BatchNorm1d(4, eps=1e-3)
        self.second = nn.Conv1d(2, 4, 1)
        self.last = nn.Linear(12, 2)

    def forward(self, x: Tensor) -> Tensor:
        x = functional.gelu(self.norm(self.first(functional.pad(x, (4, 0))))) + self.second(x)
        return self.last(functional.max_pool1d(x, 2).permute(0, 2, 1).flatten(1))


def networks() -> dict[str, tuple[nn.Module, tuple[int, ...]]]:
    mlp = nn.Sequential(
        nn.Linear(5, 7), nn.BatchNorm1d(7), nn.ReLU(),
        nn.Linear(7, 7, bias=False), nn.LayerNorm(7), nn.ReLU(),
        nn.Linear(7, 3),
    )
    lenet = nn.Sequential(
        nn.Conv2d(1, 3, 5), nn.BatchNorm2d(3), nn.MaxPool2d(2), nn.ReLU(),
        nn.Conv2d(3, 4, 5), nn.ReLU(), nn.MaxPool2d(2),
        View(), nn.Linear(64, 6), nn.ReLU(), nn.Dropout(), nn.Linear(6, 3),
    )
    siren = nn.Sequential(nn.Linear(2, 6), Sine(), nn.Linear(6, 1), nn.Tanh())
    skipping = nn.Sequential(
        nn.Linear(4, 6),
        Residual(nn.ELU(0.5), nn.Linear(6, 5), nn.SiLU(), nn.Linear(5, 6)),
        Residual(nn.LayerNorm(6), nn.Linear(6, 6), nn.LeakyReLU(0.2)),
        nn.Softplus(), nn.Linear(6, 3), nn.LogSoftmax(1),
    )
    resnet = nn.Sequential(
        nn.Conv2d(2, 4, (3, 2), stride=(2, 1), padding=(1, 0), bias=False),
        nn.BatchNorm2d(4), nn.ReLU(),
        Residual(
            nn.Conv2d(4, 3, 3, padding=1), nn.BatchNorm2d(3), nn.ReLU(),
            nn.Conv2d(3, 4, 3, padding=1), nn.BatchNorm2d(4),
        ),
        nn.Sigmoid(), nn.MaxPool2d(3, stride=1, padding=1), nn.AvgPool2d(2),
        nn.Conv2d(4, 5, 1), nn.Tanh(), nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(5, 3),
    )
    transformer = nn.Sequential(
        Residual(nn.LayerNorm(6), Attention(6, 2, batch_first=True)),
        Residual(nn.Linear(6, 8), nn.GELU(approximate="tanh"), nn.Linear(8, 6)),
    )
    gelu = nn.Sequential(
        nn.Linear(4, 6), Residual(nn.GELU(), nn.Linear(6, 6)), nn.GELU(approximate="tanh"),
        nn.Linear(6, 6), nn.GELU(),
    )
    grouped = nn.Sequential(
        nn.Conv2d(4, 6, 3, groups=2, dilation=(2, 1), padding=1), nn.Tanh(),
        nn.Conv2d(6, 12, 2, groups=6), nn.Flatten(), nn.Linear(96, 2),
    )
    row = nn.Sequential(
        Residual(nn.Conv1d(2, 2, 3, padding=2, dilation=2)),
        nn.Conv1d(2, 3, 4, stride=2, padding=1), nn.BatchNorm1d(3), nn.ReLU(), nn.MaxPool1d(2),
        nn.Flatten(), nn.Linear(9, 2),
    )
    projected = nn.Sequential(
        Projected(2, 3), Projected(3, 4), nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(4, 2)
    )
    depthwise = nn.Sequential(nn.Conv2d(2, 4, (3, 2), groups=2), nn.AdaptiveAvgPool2d(1))
    return {
        "mlp": (mlp, (5,)),
        "lenet": (lenet, (1, 28, 28)),
        "siren": (siren, (2,)),
        "skipping": (skipping, (4,)),
        "resnet": (resnet, (2, 9, 8)),
        "transformer": (transformer, (4, 6)),
        "gelu": (gelu, (4,)),
        "grouped": (grouped, (4, 5, 5)),
        "row": (row, (2, 12)),
        "projected": (projected, (2, 7, 7)),
        "transposed": (nn.Sequential(nn.ConvTranspose2d(2, 2, 3)), (2, 5, 5)),
        "keras-row": (LikeKerasInOneRow(), (2, 6)),
        "keras-depthwise": (depthwise, (2, 5, 5)),
        "keras": (LikeKeras(), (2, 8, 8)),
    }


def main(folder: Path) -> None:
    torch.manual_seed(1)
    for name, (network, shape) in networks().items():
        state = network.eval().state_dict()
        for key, values in state.items():
            # Fresh gains and statistics are ones and zeros, which would hide a mix-up.
            if values.dim() == 1:
                values.uniform_(0.5, 1.5) if key.endswith(("var", "weight")) else values.uniform_(-0.5, 0.5)
        inputs = torch.randn(3, *shape)
        numpy.savez(folder / f"{name}.npz", **{key: each.numpy() for key, each in state.items()})
        outputs = network(inputs).detach()
        numpy.savez(folder / f"{name}.cases.npz", inputs=inputs.numpy(), outputs=outputs.numpy())
        if not name.startswith(("transformer", "keras")):
            torch.onnx.export(
                network, inputs, str(folder / f"{name}.onnx"), opset_version=17,
                do_constant_folding=False, input_names=["x"], dynamic_axes={"x": [0]},
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
