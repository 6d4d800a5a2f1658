"""The options that `random_member` leaves out, mixed into its members. All values are synthetic."""

from collections.abc import Callable
from random import Random

from .members import Tables, random_member

_CAN_RISE = ("uniform-load", "point-load", "axial-load", "moment", "settlement", "temperature")


def _height(tables: Tables) -> float:
    return tables["section"].get("height") or tables["section"]["diameter"]


def _first_age(tables: Tables) -> float:
    return min(event["at"] for event in tables["events"])


def _length(tables: Tables) -> float:
    return sum(tables["member"]["spans"])


def _is_column(tables: Tables) -> bool:
    return "member" in tables and "supports" not in tables["member"]


def _plastic_length(tables: Tables, rng: Random) -> None:
    if "member" in tables:
        tables["member"]["plastic_length"] = _height(tables) * rng.uniform(0.4, 2)


def _bars_as_sold(tables: Tables, rng: Random) -> None:
    brittle = {"brittle": True, "modulus": rng.choice([45e3, 140e3]), "tensile_strength": rng.uniform(600, 1800)}
    graded = {"grade": rng.choice(["B500A", "B500B", "B450C", "Grade 60"])}
    tables["steel"] = rng.choice([brittle, graded, graded, {"yield_strength": 550, "tensile_strength": 640}])


def _rising_loads(tables: Tables, rng: Random) -> None:
    for event in tables["events"]:
        if event["type"] in _CAN_RISE and rng.random() < 0.6:
            event["over"] = rng.choice([0.01, 1, 30, 500])


def _temperature_profile(tables: Tables, rng: Random) -> None:
    h, at = _height(tables), _first_age(tables) + rng.choice([40, 200])
    profile = [[0, rng.uniform(-5, 3)], [0.2 * h, 0], [0.7 * h, 0], [h, rng.uniform(-8, 18)]]
    tables["events"].append({"type": "temperature", "at": at, "until": at + rng.choice([0.5, 90]), "profile": profile})


def _seasons(tables: Tables, rng: Random) -> None:
    peak = rng.uniform(0, 365)
    tables["environment"]["humidity"] = {"mean": rng.uniform(55, 75), "amplitude": 15, "peak_age": peak}
    tables["environment"]["temperature"] = {"mean": 12, "amplitude": rng.uniform(3, 14), "peak_age": peak + 180}
    # Each year takes its own steps, so the history ends soon after the last load.
    tables["analysis"]["until"] = max(event["at"] for event in tables["events"]) + 400


def _humidity_steps(tables: Tables, rng: Random) -> None:
    tables["environment"]["humidity"] = {"steps": [[age, rng.uniform(35, 95)] for age in (0, 60, 500)]}


def _diffusion(tables: Tables, rng: Random) -> None:
    tables["concrete"]["shrinkage"] = {"type": "diffusion", "like": "ec2-2004", "resolution": 0.5}
    tables["analysis"]["stations"] = 9


def _two_axes(tables: Tables, rng: Random) -> None:
    loads = [event for event in tables["events"] if event["type"] in ("uniform-load", "moment")]
    if loads and not tables.get("member", {}).get("shear_deformation"):
        tables["events"].append(
            loads[0] | {"value": loads[0]["value"] * rng.uniform(-0.2, 0.2), "direction": "lateral"}
        )
        tables["analysis"] |= {"stations": 9, "layers": 12}


def _cut_tendon(tables: Tables, rng: Random) -> None:
    for tendon in tables["tendons"][:1]:
        tendon["until"] = tendon["at"] + rng.choice([20, 300])


def _sustained_strength(tables: Tables, rng: Random) -> None:
    if _first_age(tables) >= 7 and tables["concrete"]["law"] != "linear":
        tables["concrete"]["sustained_strength"] = True


def _tolerance(tables: Tables, rng: Random) -> None:
    tables["analysis"]["tolerance"] = rng.choice([0.01, 0.05])


def _measured_strength(tables: Tables, rng: Random) -> None:
    concrete = tables["concrete"]
    mean = (concrete.pop("fck") + 8) * rng.uniform(0.95, 1.1)
    concrete |= rng.choice([{"mean_strength": mean}, {"cube_strength": mean / 0.8}])
    concrete["tests"] = [{"age": 3, "mean_strength": mean * rng.uniform(0.4, 0.7)}] * rng.choice([0, 1])


def _other_creep_model(tables: Tables, rng: Random) -> None:
    name = rng.choice(["mc2010", "ec2-2023", "gl2000"])
    tables["concrete"] = {"shrinkage": name} | tables["concrete"] | {"creep": name}


def _sealing(tables: Tables, rng: Random) -> None:
    environment = tables["environment"]
    if "shrinkage" in tables["concrete"] or not isinstance(environment["humidity"], float) or rng.random() < 0.5:
        environment["sealed_faces"] = rng.choice([["top"], ["left", "right"]])
    else:
        tables["environment"] = {"sealed": True}


def _temperature_steps(tables: Tables, rng: Random) -> None:
    values = [[age, rng.uniform(0, 35)] for age in (0, 45, 250)]
    tables["environment"].setdefault("temperature", {rng.choice(["steps", "points"]): values})


def _ducts(tables: Tables, rng: Random) -> None:
    section = tables["section"]
    for tendon in tables["tendons"][:1]:
        if tendon["kind"] != "pretensioned" and section["shape"] in ("rectangle", "tee", "double-tee"):
            tendon["duct_diameter"] = tendon["area"] ** 0.5 * rng.uniform(1.5, 1.8)


def _linear_loads(tables: Tables, rng: Random) -> None:
    for event in tables["events"]:
        if event["type"] == "uniform-load" and rng.random() < 0.6:
            shift = event["value"] * rng.uniform(-1, 1)
            event |= {"type": "linear-load", "value": event["value"] - shift, "end_value": event["value"] + shift}


def _temperature_in_part(tables: Tables, rng: Random) -> None:
    for event in tables["events"]:
        if event["type"] == "temperature" and "member" in tables:
            event |= {"from": _length(tables) * rng.uniform(0, 0.4), "to": _length(tables) * rng.uniform(0.5, 1)}


def _thrust(tables: Tables, rng: Random) -> Tables:
    return {"type": "axial-load", "at": _first_age(tables), "value": -(_height(tables) ** 2) * rng.uniform(0.05, 1)}


def _axial_load_within(tables: Tables, rng: Random) -> None:
    if "member" in tables:
        tables["events"].append(_thrust(tables, rng) | {"x": _length(tables) * rng.uniform(0.2, 0.9)})


def _beam_column(tables: Tables, rng: Random) -> None:
    member = tables.get("member", {})
    if len(member.get("spans", [])) > 1:
        member |= {"second_order": True, "bow": [span * rng.uniform(-1, 1) / 300 for span in member["spans"]]}
        tables["events"].append(_thrust(tables, rng))
        tables["analysis"]["stations"] = 9


def _skew_column(tables: Tables, rng: Random) -> None:
    if _is_column(tables):
        tables["member"] |= {"lateral_bow": _height(tables) / 50, "lateral_supports": ["fixed", "fixed-sliding"]}
        tables["events"][0]["z"] = _height(tables) * rng.uniform(-0.05, 0.05)
        tables["analysis"] |= {"stations": 9, "layers": 12}


def _steel_off_centre(tables: Tables, rng: Random) -> None:
    section = tables["section"]
    if section["shape"] == "rectangle" and not tables.get("member", {}).get("shear_deformation"):
        for steel in (section["bars"][0], *tables["tendons"]):
            steel["z"] = section["width"] * rng.uniform(-0.15, 0.15)
        tables["analysis"] |= {"biaxial": True, "stations": 9, "layers": 12}


def _load_test(tables: Tables, rng: Random) -> None:
    if "member" not in tables or "tolerance" in tables["analysis"]:
        return
    place = tables["member"]["spans"][0] * rng.uniform(0.2, 0.8)
    loads = [{"type": "uniform-load", "value": 10}, {"type": "point-load", "value": 1e4, "x": place}]
    tables["load_test"] = {"loads": {"type": "axial-load", "value": -1e5} if _is_column(tables) else rng.choice(loads)}


# The chance of each. Those that are slow are rare.
_FEATURES: dict[Callable[[Tables, Random], None], float] = {
    _plastic_length: 0.3,
    _bars_as_sold: 0.4,
    _rising_loads: 0.3,
    _temperature_profile: 0.2,
    _humidity_steps: 0.15,
    _seasons: 0.02,
    _diffusion: 0.01,
    _two_axes: 0.03,
    _cut_tendon: 0.3,
    _sustained_strength: 0.25,
    _tolerance: 0.01,
    _measured_strength: 0.2,
    _other_creep_model: 0.1,
    _sealing: 0.1,
    _temperature_steps: 0.05,
    _ducts: 0.3,
    _linear_loads: 0.15,
    _temperature_in_part: 0.3,
    _axial_load_within: 0.04,
    _beam_column: 0.04,
    _skew_column: 0.1,
    _steel_off_centre: 0.03,
    _load_test: 0.04,
}


def mixed_member(seed: int) -> Tables:
    """`random_member(seed)` with some of the other options."""
    tables, rng = random_member(seed), Random(f"features {seed}")
    for add, chance in _FEATURES.items():
        if rng.random() < chance:
            add(tables, rng)
    if "member" not in tables:
        tables["analysis"].pop("stations", None)
    return tables
