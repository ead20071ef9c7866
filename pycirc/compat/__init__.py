"""R's functions, with R's arguments, defaults and numbers. None of this needs R.

A name has ``_`` where R's has ``.``, and ``from`` is ``from_``. A ``circular`` object is an
`Angles`, bare numbers are radians, and densities are per radian. An argument that is not
supported is refused by name. Where R returns NaN or stops on good data, these give the answer.
The numbers stay the same from one release to the next.
"""

from ._activity import ActMod, compareAct, compareCkern, fitact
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
from ._bootstrap import bootCI, bootCIlogit, bootstrap
from ._circmix import dcircmix, rcircmix
from ._correlation import cor_circular
from ._densities import DensityCircular, density_circular, kern_den_circ
from ._homogeneity import watson_two_test, watson_wheeler_test, watson_williams_test
from ._modal_region import ModalRegion, modal_region
from ._movmf import MovMF, farthest_rows, movMF
from ._overlap import getBandWidth, overlapEst
from ._rayleigh import rayleigh_test
from ._regression import bw_reg_circ_lin, kern_reg_circ_lin
from ._staged import bw_AA
from ._sun import solartime, sunTime

__all__ = [
    "ActMod",
    "DensityCircular",
    "ModalRegion",
    "MovMF",
    "bootCI",
    "bootCIlogit",
    "bootstrap",
    "bw_AA",
    "bw_CV",
    "bw_boot",
    "bw_cv_ml_circular",
    "bw_cv_mse_circular",
    "bw_nrd_circular",
    "bw_pi",
    "bw_reg_circ_lin",
    "bw_rt",
    "compareAct",
    "compareCkern",
    "cor_circular",
    "dcircmix",
    "density_circular",
    "fitact",
    "getBandWidth",
    "kern_den_circ",
    "kern_reg_circ_lin",
    "modal_region",
    "movMF",
    "overlapEst",
    "rayleigh_test",
    "rcircmix",
    "solartime",
    "sunTime",
    "watson_two_test",
    "watson_wheeler_test",
    "watson_williams_test",
]
