"""SQUAREM: skipping most steps of EM by extrapolating from a few.

References
----------
Varadhan and Roland (2008). Simple and globally convergent methods for accelerating the convergence
of any EM algorithm. Scandinavian Journal of Statistics 35, 335-353.
"""

import numpy as np

from .._math import Floats
from ._em import e_step, m_step
from ._stack import Stack

# The steps of EM that one cycle costs, with the one that led to `second`.
CYCLE = 3


def extrapolate(stack: Stack, first: Floats, second: Floats, step: int) -> Floats:
    """Leap ahead of two successive sufficient statistics, unless that lowers the likelihood."""
    third, loglik = e_step(stack, m_step(stack, second))
    move, bend = second - first, third - 2 * second + first
    moved, bent = (stack.members @ np.vecdot(each, each) for each in (move, bend))
    # Long leaps often overshoot, so they take turns with short ones.
    longest = 5.0 ** (1 + step % 4)
    length = np.clip(np.sqrt(moved / (bent + 1e-200)), 1, longest)[stack.owner, None]
    guess = first + length * (2 * move + length * bend)
    impossible = stack.members @ (np.hypot(guess[:, 1], guess[:, 2]) >= guess[:, 0]) > 0
    guess = np.where(impossible[stack.owner, None], third, guess)
    onward, reached = e_step(stack, m_step(stack, guess))
    return np.where((reached >= loglik)[stack.owner, None], onward, third)
