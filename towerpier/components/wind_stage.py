"""The tower standing free on its pier, before the cable is in place."""

from typing import Any

import numpy as np

from towerpier.components.formula import Values
from towerpier.components.section import TowerSection
from towerpier.components.structure import StructureFormula, system_of
from towerpier.mechanics.arrays import per_entry
from towerpier.mechanics.structure.system import TowerOnPier
from towerpier.mechanics.wind.gust import GustResponse

_VARIABLES = {
    "wind_exposed_width": ("m", "width of the tower facing the wind"),
    "wind_drag_coefficient": (None, "drag coefficient of the tower"),
    "wind_base_elevation": ("m", "height of the tower's base above the water or ground"),
    "wind_damping": (None, "structural damping ratio of the free-standing first mode"),
    "wind_duration": ("s", "duration of the storm"),
    "wind_nominal_resistance": ("Pa", "nominal resistance of the tower, as a stress"),
    "wind_failure_probability": (None, "allowed probability of failure at a node in the storm"),
    "wind_resistance_cov": (None, "coefficient of variation of the resistance"),
    "wind_nominal_ratio": (None, "nominal resistance over the mean"),
    "wind_resistance_factor": (None, "factor on the nominal resistance"),
    "wind_permanent_factor": (None, "factor on the tower's weight"),
    "wind_variable_factor": (None, "factor on the wind"),
    "free_axial_force": ("N", "compression at the Gauss points with no cable"),
    "free_static_stress": ("Pa", "stress from the tower's weight at each node"),
    "free_buckling_factor": (None, "multiple of the weight that buckles the free-standing tower"),
    "free_frequency": ("Hz", "natural frequency of each free-standing mode"),
    "free_damping": (None, "structural and aerodynamic damping ratio of each of those modes"),
    "gust_mean_moment": ("N*m", "mean moment of the wind at each node but the top"),
    "gust_deviation": ("N*m", "standard deviation of that moment"),
    "gust_rate_deviation": ("N*m/s", "standard deviation of its rate of change"),
    "gust_response_factor": (None, "reliability-based factor K at each node but the top"),
    "wind_buckling_utilization": (None, "required factor against free buckling over the actual"),
    "wind_stress_utilization": (None, "factored stress in wind over the factored resistance"),
    "wind_stress_probability": (None, "probability of failure in the storm, on the worst ground"),
}


def declare_wind(add: Any, *names: str, **details: Any) -> None:
    """Declare variables of this stage through a component's `takes` or `gives`."""
    for name in names:
        units, desc = _VARIABLES[name]
        add(name, units=units, desc=desc, **details)


class FreeStandingSection(TowerSection):
    """The axial force and stress from the tower's own weight."""

    def declare(self) -> None:
        self.takes_tower()
        elements = self.options["mesh"].elements
        declare_wind(self.gives, "free_axial_force", shape=(elements, 4))
        declare_wind(self.gives, "free_static_stress", shape=(elements + 1,))

    def evaluate(self, inputs: Values) -> Values:
        sections = self.sections(inputs, 0.0)
        return {
            "free_axial_force": sections.axial_force,
            "free_static_stress": sections.static_stress,
        }


class FreeStandingFormula(StructureFormula):
    """Takes the structure without the cable's load and spring."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("every_ground", True, types=bool, desc="False checks only the first.")

    def takes_structure(self) -> None:
        points = (self.options["mesh"].elements, 4)
        self.takes("rigidity", "line_mass", shape=points)
        declare_wind(self.takes, "free_axial_force", shape=points)
        self.takes("tower_height", "tower_weight")
        self.takes_pier()

    def gives_by_ground(self, *names: str, **details: Any) -> None:
        declare_wind(self.gives, *names, by_ground=self.options["every_ground"], **details)

    def system(self, inputs: Values) -> TowerOnPier:
        free = {**inputs, "tower_cable_load": 0.0, "tower_cable_stiffness": 0.0}
        free["axial_force"] = inputs["free_axial_force"]
        if self.options["grounds"] and not self.options["every_ground"]:
            for name in free.keys() & {"rocking_spring", "sway_spring"}:
                free[name] = inputs[name][..., :1]
        return system_of(self.options["mesh"], free)


class FreeStandingBuckling(FreeStandingFormula):
    """Buckling under the weight of the tower and the pier."""

    def declare(self) -> None:
        self.takes_structure()
        self.takes("buckling_safety_factor")
        self.gives_by_ground("free_buckling_factor", "wind_buckling_utilization")

    def evaluate(self, inputs: Values) -> Values:
        factor = self.system(inputs).buckling_factor()
        utilization = inputs["buckling_safety_factor"] / factor
        return {"free_buckling_factor": factor, "wind_buckling_utilization": utilization}


class GustMoments(FreeStandingFormula):
    """The free-standing modes, and the mean and the scatter of the wind's moment."""

    failure = "the tower buckles under its own weight when it stands free"

    def initialize(self) -> None:
        super().initialize()
        declare = self.options.declare
        declare("storm", recordable=False, desc="A `Storm` of the mechanics.")
        declare("modes", 8, types=int, lower=1, desc="How many modes to keep.")
        declare(
            "elevated", False, types=bool, desc="Take the base's elevation, not the pier's top."
        )

    def declare(self) -> None:
        self.takes_structure()
        self.takes_parameters("wind", self.options["storm"])
        elevation = ["wind_base_elevation"] * self.options["elevated"]
        tower = "wind_exposed_width", "wind_drag_coefficient", "wind_damping"
        declare_wind(self.takes, *tower, *elevation)
        self.gives_by_ground("free_frequency", "free_damping", shape=(self.options["modes"],))
        moments = "gust_mean_moment", "gust_deviation", "gust_rate_deviation"
        self.gives_by_ground(*moments, shape=(self.options["mesh"].elements,))

    def evaluate(self, inputs: Values) -> Values:
        system = self.system(inputs)
        modes = system.modes(self.options["modes"])
        drag_width = inputs["wind_drag_coefficient"] * inputs["wind_exposed_width"]
        response = GustResponse(
            system.tower,
            modes.frequency**2,
            modes.tower_shapes,
            self.with_parameters("wind", self.options["storm"], inputs),
            np.asarray(per_entry(drag_width, 2)),
            inputs.get("wind_base_elevation", inputs["pier_height"]),
            inputs["wind_damping"],
        )
        return {
            "free_frequency": response.frequency,
            "free_damping": response.damping,
            "gust_mean_moment": response.mean_moment,
            "gust_deviation": response.deviations[0],
            "gust_rate_deviation": response.deviations[1],
        }
