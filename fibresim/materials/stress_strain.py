"""Compressive stress-strain laws as piecewise polynomials. Strain and stress are positive in this module."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from .arrays import Array

TERMS = 6  # coefficients of a fifth-degree piece
_PIECES, _CHORDS = 64, 16  # along a user's function, and within a piece that has a corner


@dataclass(frozen=True, eq=False)
class Curve:
    """Piece i runs from knots[i] to knots[i + 1] and is a polynomial in the strain past knots[i]."""

    knots: Array
    coefficients: Array

    @property
    def ultimate_strain(self) -> float:
        return float(self.knots[-1])

    @property
    def is_linear(self) -> bool:
        return math.isinf(self.knots[-1])

    def stress(self, strain: ArrayLike) -> Array:
        """The stress on first loading, for strains up to the ultimate one."""
        piece = np.clip(np.searchsorted(self.knots, strain) - 1, 0, len(self.coefficients) - 1)
        return polynomial.polyval(strain - self.knots[piece], self.coefficients[piece].T, tensor=False)

    @cached_property
    def samples(self) -> tuple[Array, Array, Array]:
        """Strain, stress and slope at close points of every piece, both its ends included."""
        lengths = np.array([1e-3]) if self.is_linear else self.knots[1:] - self.knots[:-1]
        count = 2 + 128 // len(lengths)
        local = lengths[:, None] * (np.arange(count) / (count - 1))
        powers = np.vander(local.ravel(), TERMS, increasing=True).reshape(*local.shape, TERMS)
        stress = powers @ self.coefficients[:, :, None]
        slope = powers[:, :, :-1] @ (self.coefficients[:, 1:] * np.arange(1, TERMS))[:, :, None]
        return (self.knots[:-1, None] + local).ravel(), stress.ravel(), slope.ravel()

    @cached_property
    def modulus(self) -> float:
        """The elastic modulus: the steepest slope, which for an ordinary law is the initial one."""
        return float(self.samples[2].max())

    @property
    def softens(self) -> bool:
        return bool(self.samples[2].min() < -1e-5 * self.modulus)

    @cached_property
    def strength(self) -> float:
        return np.inf if self.is_linear else float(self.samples[1].max())


def _curve(knots: ArrayLike, rows: ArrayLike) -> Curve:
    given = np.asarray(rows, dtype=float)
    padded = np.zeros((len(given), TERMS))
    padded[:, : given.shape[1]] = given
    return Curve(np.asarray(knots, dtype=float), padded)


def linear(modulus: float) -> Curve:
    return _curve([0, np.inf], [[0, modulus]])


def fifth_degree(strength: float, peak_strain: float, ultimate_strain: float, coefficients: Sequence[float]) -> Curve:
    """stress = strength sum a_k (strain / peak_strain)^k."""
    return _curve([0, ultimate_strain], [[0] + [strength * a / peak_strain**k for k, a in enumerate(coefficients, 1)]])


def through_points(strains: ArrayLike, stresses: ArrayLike) -> Curve:
    """Straight lines between points, the first of which is the origin."""
    return _curve(strains, np.column_stack([np.asarray(stresses)[:-1], np.diff(stresses) / np.diff(strains)]))


def sampled(function: Callable[[Array], Array], knots: Array) -> Curve:
    """A continuous curve that meets `function` at six Chebyshev points of every piece."""
    nodes = (1 - np.cos(np.pi * np.arange(TERMS) / (TERMS - 1))) / 2
    lengths = np.diff(knots)[:, None]
    strains = np.minimum(knots[:-1, None] + lengths * nodes, knots[-1])
    values = function(strains.ravel()).reshape(strains.shape)
    unit = np.linalg.solve(np.vander(nodes, increasing=True), values.T).T
    return _curve(knots, unit / lengths ** np.arange(TERMS))


def following(function: Callable[[Array], Array], ultimate_strain: float) -> Curve:
    """A curve along any `function`. Around a corner it takes short chords, as a polynomial would overshoot."""
    smooth = sampled(function, np.linspace(0, ultimate_strain, _PIECES + 1))
    strains = np.linspace(0, ultimate_strain, _PIECES * _CHORDS + 1)
    stresses = function(strains)
    chords = through_points(strains, stresses)
    misfits = np.abs(smooth.stress(strains) - stresses)[:-1].reshape(_PIECES, _CHORDS).max(axis=1)
    rough = np.repeat(misfits > 1e-7 * np.abs(stresses).max(), _CHORDS)
    rows = np.where(rough[:, None], chords.coefficients, np.repeat(smooth.coefficients, _CHORDS, axis=0))
    kept = rough | (np.arange(len(rough)) % _CHORDS == 0)
    return Curve(strains[np.append(kept, True)], rows[kept])


def parabola_rectangle(strength: float, peak_strain: float, ultimate_strain: float, exponent: float) -> Curve:
    """EN 1992-1-1 (3.17) and (3.18)."""
    # A fractional power is not smooth at the peak, so its pieces shorten towards it.
    rising = [0.0] if exponent == 2 else list(1 - 0.5 ** np.arange(10))
    knots = np.unique([*(peak_strain * np.array(rising)), peak_strain, ultimate_strain])
    return sampled(lambda strain: strength * (1 - np.maximum(1 - strain / peak_strain, 0) ** exponent), knots)


def fit_sargin(k: float, last: float) -> tuple[tuple[float, ...], float]:
    """Coefficients a1..a5 for EN 1992-1-1 (3.14) with its slope `k` and its peak, and the last eta they hold for.

    That is `last` for every grade with its own modulus. With a low modulus the curve drops to zero soon after its
    peak, too sharply for a polynomial, and is cut short before that.
    """
    last = min(last, 1 + 2 * (k - 1) ** 2, 1 + 0.8 * (k - 1))
    eta = np.arange(41) * (last / 40)
    # The cubic meets the three conditions; adding eta^2 (1 - eta)^2 (p + q eta) leaves them alone.
    a2, a3 = 3 - 2 * k, k - 2
    misfit = (k * eta - eta**2) / (1 + (k - 2) * eta) - eta * (k + eta * (a2 + eta * a3))
    bump = (eta * (1 - eta)) ** 2
    shapes = np.array([bump, bump * eta])
    p, q = np.linalg.solve(shapes @ shapes.T, shapes @ misfit).tolist()
    if a2 + p > -((k - 1) ** 2) / 2:  # The fit must not stiffen on leaving the origin.
        p = -((k - 1) ** 2) / 2 - a2
        q = (misfit - p * bump) @ (bump * eta) / np.sum((bump * eta) ** 2)
    return (k, float(a2 + p), float(a3 - 2 * p + q), float(p - 2 * q), float(q)), float(last)
