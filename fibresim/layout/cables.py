"""Tendons placed in the member, with the losses that come before the concrete takes their force."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..materials import relaxation
from ..materials.arrays import Array
from ..tables.profiles import Path, path_of
from ..tables.table import Problems, refuse
from ..tables.tendon import Bed, SizedTendon, Tendon, jacking_stress, proof_stress, sized
from .anchoring import after_friction_and_draw_in, anchor_stresses
from .axis import Axis
from .concrete_parts import ConcretePart

_STRAND_DIAMETER = 12.5
_BED_TEMPERATURE = 20.0

Hinges = dict[float, float]  # the age at which the hinge at each position is closed


@dataclass(frozen=True)
class Cable:
    """A tendon bonded, or anchored, along its `pieces`. Its force builds up over `transmission` from their ends.

    Strands have a piece in each precast beam between the hinges that are open at their release.
    """

    name: str
    tendon: SizedTendon
    path: Path
    pieces: tuple[tuple[float, float], ...]
    transmission: float
    bonded_at: float
    main: ConcretePart
    is_in_member: bool

    @property
    def start(self) -> float:
        return self.pieces[0][0]

    @property
    def end(self) -> float:
        return self.pieces[-1][1]

    @property
    def cut_at(self) -> float:
        """Infinite if it is never cut."""
        return np.inf if self.tendon.until is None else self.tendon.until

    @property
    def jack_elongation(self) -> float | None:
        """The steel's own, from no stress until the jack holds, at all its jacks together. None without a length."""
        tendon, (x, inside) = self.tendon, self.path.grid(400)
        if not tendon.bed and (tendon.kind == "pretensioned" or not self.is_in_member):
            return None
        stress, proof = jacking_stress(tendon) - self.early_losses(x, inside)["friction"], proof_stress(tendon)
        yielded = np.maximum(stress - proof, 0) / (tendon.strength - proof)
        strain = stress / tendon.modulus + yielded * (tendon.ultimate_strain - tendon.strength / tendon.modulus)
        lengths = np.hypot(np.diff(x), np.diff(self.path.at(x, inside)[0]))
        stretch = float((strain[1:] + strain[:-1]) / 2 @ lengths)
        return stretch * tendon.bed.length / lengths.sum() if tendon.bed else stretch

    @property
    def corners(self) -> list[float]:
        """Where its path or the rate at which its force builds up changes."""
        reaches = [min(self.transmission, (end - start) / 2) for start, end in self.pieces]
        ends = [
            (start, end, start + reach, end - reach) for (start, end), reach in zip(self.pieces, reaches, strict=True)
        ]
        return [*self.path.knots, *(x for own in ends for x in own)]

    @property
    def relaxation_class(self) -> int:
        """0 where the steel does not relax."""
        return 0 if self.tendon.relaxation == "none" else int(self.tendon.relaxation[-1])

    def share(self, x: Array, inside: Array) -> Array:
        """How much of the tendon acts at `x`, seen from the position `inside`: from 0 to 1."""
        share = np.zeros(np.shape(x))
        for start, end in self.pieces:
            built_up = np.clip(np.minimum(x - start, end - x) / self.transmission, 0, 1) if self.transmission else 1.0
            share = np.maximum(share, ((inside >= start) & (inside <= end)) * built_up)
        return share

    @cached_property
    def _anchor_stresses(self) -> tuple[float, ...]:
        return anchor_stresses(self.tendon, self.path)

    def early_losses(self, x: Array, inside: Array) -> dict[str, Array]:
        """The stress lost by cause between the jack and release or lock-off."""
        tendon, jack, none = self.tendon, jacking_stress(self.tendon), np.zeros(len(x))
        losses = {"friction": none, "draw-in": none, "thermal": none, "relaxation": none}
        if tendon.kind != "pretensioned":
            rubbed, anchored = after_friction_and_draw_in(tendon, self.path, x, inside, self._anchor_stresses)
            return losses | {"friction": jack - rubbed, "draw-in": rubbed - anchored}
        return losses | (self._bed_losses(tendon.bed, x, inside) if tendon.bed else {})

    def initial_stress(self, x: Array, inside: Array) -> Array:
        """The stress just before release, or after lock-off."""
        return jacking_stress(self.tendon) - np.sum(list(self.early_losses(x, inside).values()), axis=0)

    def _bed_losses(self, bed: Bed, x: Array, inside: Array) -> dict[str, Array]:
        tendon, jack = self.tendon, jacking_stress(self.tendon)
        rubbed, _ = after_friction_and_draw_in(tendon, self.path, x, inside, ())
        rubbed = rubbed * np.exp(-tendon.friction * bed.angle)
        slip = tendon.modulus * tendon.draw_in * (2 if tendon.jack == "both" else 1) / bed.length
        concrete = self.main.behaviour.concrete
        days, temperatures = np.array(concrete.curing).reshape(-1, 2).T
        rise = temperatures.max(initial=_BED_TEMPERATURE) - _BED_TEMPERATURE
        heat = 0.5 * tendon.modulus * concrete.thermal_expansion * rise if bed.heat_loss is None else bed.heat_loss
        relaxed = np.full(len(x), bed.relaxation_loss or 0.0)
        if bed.relaxation_loss is None and self.relaxation_class:
            hours = 24 * (tendon.at if bed.duration is None else bed.duration)
            hours += relaxation.heat_curing_hours(24 * days, temperatures) if len(days) else 0
            stress = np.maximum(rubbed - slip - heat, 0)
            relaxed = relaxation.relaxation_loss(
                hours, stress, tendon.strength, self.relaxation_class, tendon.relaxation_1000
            )
        ones = np.ones(len(x))
        return {"friction": jack - rubbed, "draw-in": slip * ones, "thermal": heat * ones, "relaxation": relaxed}


def _transmission_length(tendon: Tendon, main: ConcretePart, stress: float) -> float:
    """EN 1992-1-1 (8.15) and (8.16) for seven-wire strand, gradual release and good bond; else 60 diameters."""
    diameter, tensile = tendon.diameter or _STRAND_DIAMETER, float(main.behaviour.axial_tensile_strength_at(tendon.at))
    return 0.19 * diameter * stress / (3.2 * 0.7 * tensile / 1.5) if np.isfinite(tensile) else 60 * diameter


def _check_inside(cable: Cable, key: str, parts: tuple[ConcretePart, ...], axis: Axis) -> None:
    path = cable.path
    crests = path.knots[:-1] - path.slope / np.where(path.bend == 0, np.inf, 2 * path.bend)
    x = np.clip(np.concatenate([path.grid(400)[0], axis.corners, crests]), path.knots[0], path.knots[-1])
    y = path.at(x, x)[0]
    hosts = [part.outline for part in parts if part.active <= cable.tendon.at]
    bounds = np.array([[axis.moved(outline.bottom, x), axis.moved(outline.top, x)] for outline in hosts])
    low, high = bounds[:, 0].min(axis=0), bounds[:, 1].max(axis=0)
    outside = np.maximum(low + 1 - y, y - high + 1)
    if outside.max() > 0:
        i = int(np.argmax(outside))
        where = f" at x = {x[i]:.0f} mm" if axis.is_member else ""
        refuse(
            f"{key}.{'profile' if cable.tendon.profile else 'y'}",
            f"puts {cable.name!r} at y = {y[i]:.4g} mm{where}, outside the concrete ({low[i]:g} to {high[i]:g} mm).",
        )
    if duct := cable.tendon.duct_diameter:
        room = 2 * np.minimum(y - low, high - y)
        widths = np.max([outline.width(y) for outline in hosts], axis=0)
        room = room if np.any(axis.growths) else np.minimum(room, np.where(widths > 0, widths, np.inf))
        if duct >= room.min():
            where = f" at x = {x[np.argmin(room)]:.0f} mm" if axis.is_member else ""
            advice = "Move the tendon, or take a smaller duct."
            refuse(f"{key}.duct_diameter", f"is {duct:g} mm, but only {room.min():.4g} mm fit{where}. {advice}")


def _pieces(tendon: Tendon, ends: list[float], key: str) -> tuple[tuple[float, float], ...]:
    """Every beam between `ends` is debonded alike. Lengths too long for a beam count from the member's ends."""
    left, right = (tendon.debonded[0], tendon.debonded[-1]) if tendon.debonded else (0.0, 0.0)
    if not tendon.debonded or left + right + 1 <= min(np.diff(ends)):
        return tuple((start + left, end - right) for start, end in pairwise(ends))
    bonded = [(max(start, ends[0] + left), min(end, ends[-1] - right)) for start, end in pairwise(ends)]
    if not (pieces := tuple((start, end) for start, end in bonded if end - start >= 1)):
        refuse(f"{key}.debonded", f"leaves none of the {ends[-1]:g} mm bonded. Shorten it.")
    return pieces


def _cable(tendon: SizedTendon, index: int, parts: tuple[ConcretePart, ...], axis: Axis, hinges: Hinges) -> Cable:
    key = f"tendons[{index}]"
    start, end = axis.stretch(tendon.from_, tendon.to, key)
    if not axis.is_member:
        for name in ("profile", "debonded", *(() if tendon.bed else ("draw_in", "wobble", "wobble_coefficient"))):
            if getattr(tendon, name):
                refuse(f"{key}.{name}", "needs a length, but the model has no [member].")
    stops = [start, *(x for x in axis.supports.tolist() if start < x < end), end] if axis.is_member else [0.0, 1.0]
    try:
        path = path_of(tendon.profile or tendon.y or 0.0, stops)
    except Problems as problems:
        raise Problems([(f"{key}.profile.{inner}", text) for inner, text in problems.found]) from None
    if tendon.bed and tendon.bed.length < axis.length:
        refuse(f"{key}.bed.length", f"is {tendon.bed.length:g} mm, shorter than the member ({axis.length:g} mm).")
    cuts = sorted(x for x, closed in hinges.items() if closed > tendon.at and tendon.kind == "pretensioned")
    bonded_at = {"unbonded": np.inf}.get(tendon.kind, tendon.grouted or tendon.at)
    pieces = _pieces(tendon, [start, *cuts, end], key)
    cable = Cable(tendon.name or key, tendon, path, pieces, 0.0, bonded_at, parts[0], axis.is_member)
    _check_inside(cable, key, parts, axis)
    left = cable.initial_stress(*path.grid(20))
    if left.min() <= 0.02 * jacking_stress(tendon):
        refuse(
            key, "loses all its stress before it acts. Check its friction, wobble, draw_in and bed, and their units."
        )
    return cable


def _stress_after_release(cable: Cable, cables: list[Cable], axis: Axis) -> float:
    """The highest at the ends of its pieces, once the concrete has shortened under all strands released with it."""
    outline, x = cable.main.outline, np.ravel(cable.pieces) + np.tile([1e-3, -1e-3], len(cable.pieces))
    drawn, area = (values.ravel() for values in outline.quadrature(outline.levels))
    in_web = (drawn > axis.web[0]) & (drawn < axis.web[1])
    area = area * (1 + in_web * axis.growth(x)[:, None] / np.diff(axis.web))
    levers = np.stack([np.ones(area.shape), axis.moved(drawn, x[:, None])], axis=-1)
    stiffness = np.einsum("xf,xfi,xfj->xij", area * cable.main.behaviour.modulus(cable.tendon.at), levers, levers)
    forces = np.zeros((len(x), 2))
    for other in cables:
        if other.tendon.kind == "pretensioned" and other.tendon.at == cable.tendon.at:
            lever, bonded = (
                np.column_stack([np.ones(len(x)), other.path.at(x, x)[0]]),
                other.tendon.area * other.share(x, x),
            )
            stiffness += np.einsum("x,xi,xj->xij", bonded * other.tendon.modulus, lever, lever)
            forces += (bonded * other.initial_stress(x, x))[:, None] * lever
    shortening, tilt = np.linalg.solve(stiffness, forces[..., None])[..., 0].T
    return float(
        (cable.initial_stress(x, x) - cable.tendon.modulus * (shortening + tilt * cable.path.at(x, x)[0])).max()
    )


def _with_transmission(cable: Cable, cables: list[Cable], axis: Axis) -> Cable:
    tendon = cable.tendon
    if tendon.kind != "pretensioned" or not axis.is_member:
        return cable
    if tendon.transmission_length is not None:
        return replace(cable, transmission=tendon.transmission_length)
    return replace(
        cable, transmission=_transmission_length(tendon, cable.main, _stress_after_release(cable, cables, axis))
    )


def cables_of(
    given: tuple[Tendon, ...], parts: tuple[ConcretePart, ...], axis: Axis, hinges: Hinges
) -> tuple[Cable, ...]:
    tendons = [sized(tendon) for tendon in given]
    if sum(tendon.duct_area or tendon.area for tendon in tendons) > parts[0].outline.area / 4:
        refuse("tendons", f"have more area than a quarter of the concrete ({parts[0].outline.area:.0f} mm^2).")
    cables = [_cable(tendon, index, parts, axis, hinges) for index, tendon in enumerate(tendons)]
    return tuple(_with_transmission(cable, cables, axis) for cable in cables)


def cable_warnings(cable: Cable) -> list[str]:
    if not cable.bonded_at < cable.cut_at < np.inf:
        return _stress_warnings(cable)
    return [
        *_stress_warnings(cable),
        f"Tendon {cable.name!r} is bonded when it is cut, and is taken to lose its force over its whole length. "
        'Cut at one place only, it would anchor itself again on both sides; a sleeved tendon is "unbonded".',
    ]


def _stress_warnings(cable: Cable) -> list[str]:
    tendon, stress = cable.tendon, jacking_stress(cable.tendon)
    limit = min(0.8 * tendon.strength, 0.9 * proof_stress(tendon))
    if stress > limit * (1 + 1e-9):
        return [
            f"Tendon {cable.name!r} is stressed to {stress:.0f} MPa, above the {limit:.0f} MPa of EN 1992-1-1 (5.41)."
        ]
    if stress < 0.02 * tendon.strength:
        return [f"Tendon {cable.name!r} is stressed to only {stress:.3g} MPa. A bare force is in N."]
    return []
