"""The random numbers of one block of replications."""

import zlib
from typing import NamedTuple

import numpy as np

from synthcycle.simulation.designs import Shocks


class Draws(NamedTuple):
    """A block's streams depend on the seed and its number, never on what else is run."""

    seed: int
    block: int
    size: int

    def shocks(self, units: int, periods: int, name: str = "") -> Shocks:
        """The shocks of the paper's three models. With a name they are not those of Table 1."""
        stream = (zlib.crc32(name.encode()), 1) if name else ()
        return Shocks(self.seed, self.block, self.size, units, periods, *stream)

    def generator(self, name: str, t0: int) -> np.random.Generator:
        """A stream for a design of one's own, by its name."""
        key = (t0, self.block, zlib.crc32(name.encode()), 0)  # no key of `Shocks` has four
        sequence = np.random.SeedSequence(self.seed, spawn_key=key)
        return np.random.Generator(np.random.SFC64(sequence))
