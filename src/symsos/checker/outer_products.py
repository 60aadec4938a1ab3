"""The exact sum of products v v^T of integer vectors, computed quickly by Kronecker substitution.

A vector is packed into one integer, the sum of v[j] * B^j for a large base B. Packing is linear, so one product of
integers multiplies a whole vector. The first k entries can be read back from the integer modulo B^k, if each is
smaller in size than B/2.
"""

import math
from collections.abc import Sequence

from symsos.checker.work import spend

TRIM_EVERY = 16  # rows, after which the entries that are no longer needed are cut off


class SumOfOuterProducts:
    """A sum of at most `count` products v v^T, where the square of each entry of each v is at most `largest_square`."""

    def __init__(self, count: int, largest_square: int) -> None:
        self.largest = math.isqrt(largest_square)
        self.width = (count * largest_square).bit_length() // 8 + 1  # B = 256^width: all sums are below B/2 in size
        self.half: int = 256**self.width // 2
        self.vectors: list[Sequence[int]] = []
        self.packed: list[int] = []

    def has_room_for(self, vector: Sequence[int]) -> bool:
        """Whether the entries are small enough for `include`."""
        return max(map(abs, vector)) <= self.largest

    def include(self, vector: Sequence[int]) -> None:
        """Add v v^T to the sum."""
        digits = b"".join([(x + self.half).to_bytes(self.width, "little") for x in vector])
        self.vectors.append(vector)
        self.packed.append(int.from_bytes(digits, "little") - self.halves(len(vector)))

    def take_row(self, i: int) -> list[int]:
        """Row i of the sum, up to the diagonal: for j from 0 to i, the sum of v[i] * v[j].

        Later rows are forgotten, so the rows must be taken from the last to the first.
        """
        length = self.width * (i + 1)
        mask = (1 << 8 * length) - 1  # x & mask is x modulo B^(i + 1)
        if i % TRIM_EVERY == 0:  # the row is taken modulo the mask anyway, so this only saves time
            self.packed = [packed & mask for packed in self.packed]
        parts = [(vector[i], packed) for vector, packed in zip(self.vectors, self.packed) if vector[i] != 0]
        spend(len(parts) * length * (self.width + 8) // 128)  # nothing is kept, so this is the time alone
        row = sum(entry * packed for entry, packed in parts)
        digits = ((row + self.halves(i + 1)) & mask).to_bytes(length, "little")
        starts = range(0, length, self.width)
        return [int.from_bytes(digits[start : start + self.width], "little") - self.half for start in starts]

    def halves(self, length: int) -> int:
        """The packed vector with so many entries B/2. Adding it makes each entry a digit from 0 to B - 1."""
        return int.from_bytes(self.half.to_bytes(self.width, "little") * length, "little")
