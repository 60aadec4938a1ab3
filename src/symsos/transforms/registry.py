"""The transforms that every goal goes through before it is relaxed, in their order."""

from symsos.transforms.power_sums import ToPowerSums
from symsos.transforms.symmetry import DetectSymmetry
from symsos.transforms.transform import Transform

# A new transform goes at the top, before the group is detected again and used.
SIMPLIFICATIONS: tuple[type[Transform], ...] = (
    DetectSymmetry,
    ToPowerSums,
)
