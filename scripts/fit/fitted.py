"""Everything that is fitted, and its text. `model/sections.rs` in the library reads that."""

from dataclasses import dataclass, field, replace

import numpy as np
from learning import Array


def rows(name: str, layer: Array, inputs: list[str]) -> list[str]:
    """A line for the biases of a layer, and one for each input. Hidden inputs go by number."""
    labels = ["bias", *(inputs or range(len(layer) - 1))]
    return [f"{name}.{label} {numbers(row)}" for label, row in zip(labels, layer, strict=True)]


def numbers(values: Array | list[int], digits: int = 5) -> str:
    return " ".join(f"{number:.{digits}g}" for number in values)


def zeros(*shapes: tuple[int, int]) -> list[Array]:
    return [np.zeros(shape, np.float32) for shape in shapes]


@dataclass(frozen=True)
class Fitted:
    ks: list[int]
    #: The decoder's costs and its bar, which `decode/params.rs` explains.
    costs: dict[str, float]
    link_layers: list[Array]
    rhythm_layers: list[Array]
    #: The weights by which the main rhythm is chosen.
    main: dict[str, float] = field(default_factory=dict)
    link_features: list[str] = field(default_factory=list)
    rhythm_features: list[str] = field(default_factory=list)

    def costing(self, name: str, value: float) -> "Fitted":
        return replace(self, costs={**self.costs, name: value})

    def text(self) -> str:
        lines = ["# Written by scripts/fit/fit.py. fitted.rs says what each line is."]
        lines += [f"ks {numbers(self.ks)}"]
        lines += [f"{name} {cost:.4g}" for name, cost in self.costs.items()]
        lines += [f"main.{name} {weight:.5g}" for name, weight in self.main.items()]
        lines += rows("link_first", self.link_layers[0], self.link_features)
        lines += rows("link_second", self.link_layers[1], [])
        lines += rows("link_logits", self.link_layers[2], [])
        lines += rows("rhythm_first", self.rhythm_layers[0], self.rhythm_features)
        lines += rows("rhythm_real", self.rhythm_layers[1], [])
        return "\n".join(lines) + "\n"
