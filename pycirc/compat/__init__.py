"""R's functions, with R's arguments, defaults and numbers. None of this needs R.

A name has ``_`` where R's has ``.``, and ``from`` is ``from_``. A ``circular`` object is an
`Angles`, bare numbers are radians, and densities are per radian. An argument that is not
supported is refused by name. Where R returns NaN or stops on good data, these give the answer.
"""

from ._activity import ActMod, compareCkern, fitact
from ._arguments import choice, from_east, rows_of
from ._bandwidths import (
    bw_boot,
    bw_CV,
    bw_cv_ml_circular,
    bw_cv_mse_circular,
    bw_nrd_circular,
    bw_pi,
    bw_rt,
)
from ._circmix import dcircmix, rcircmix
from ._densities import DensityCircular, density_circular, kern_den_circ
from ._modal_region import ModalRegion, modal_region
from ._movmf import MovMF, farthest_rows, movMF
from ._overlap import getBandWidth, overlapEst
from ._staged import bw_AA
from ._sun import solartime, sunTime

__all__ = [
    "ActMod",
    "DensityCircular",
    "ModalRegion",
    "MovMF",
    "bw_AA",
    "bw_CV",
    "bw_boot",
    "bw_cv_ml_circular",
    "bw_cv_mse_circular",
    "bw_nrd_circular",
    "bw_pi",
    "bw_rt",
    "compareCkern",
    "dcircmix",
    "density_circular",
    "fitact",
    "getBandWidth",
    "kern_den_circ",
    "modal_region",
    "movMF",
    "overlapEst",
    "rcircmix",
    "solartime",
    "sunTime",
]
