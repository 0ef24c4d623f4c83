"""The components of a case under one formulation, and the values of their inputs."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtri

from towerpier import components as parts
from towerpier.components.chain import Chain
from towerpier.components.formula import Formula, Values, input_name
from towerpier.components.structure import system_of
from towerpier.inputs.case import Case, Formulation
from towerpier.inputs.case.case import ground_motion, peak_acceleration, response_spectrum
from towerpier.mechanics.parameters import parameters_of
from towerpier.mechanics.structure.ground import normal_quadrature
from towerpier.mechanics.structure.system import TowerOnPier
from towerpier.problems.case_keys import case_key, read
from towerpier.problems.design import DESIGN_VARIABLES, Design, profile_of
from towerpier.problems.resolution import Resolution
from towerpier.problems.wind import wind_components

_CONSTRAINT = "_utilization"  # an output with this ending must not exceed 1
_NEGLECTED_TAIL = 1e-3  # of the allowed probability, at each end of the ground's scatter


class Model:
    """`rigorous` puts the rigorous methods in the place of any of the paper's shortcuts.

    Where several grounds are analysed, they lie along the first axis of a value, and the first of
    them is the case's own.
    """

    def __init__(
        self, case: Case, formulation: Formulation, resolution: Resolution, rigorous: bool = False
    ) -> None:
        self.case, self.formulation, self.resolution = case, formulation, resolution
        self.profile = profile_of(case)
        self.mesh = self.profile.mesh(resolution.elements)
        self.ground = case.ground.build()
        self.section = getattr(case, formulation)
        best = {
            "combination": "cqc" if formulation == "deterministic" else "exact",
            "buckling": "eigen",
            "overturning": "dynamic",
        }
        stated = self.section.combination, case.buckling.method, case.overturning.method
        self.methods = best if rigorous else dict(zip(best, stated, strict=True))
        self.shortcuts = {
            check: name for check, name in self.methods.items() if name != best[check]
        }

        self.deviates = self.ground_weights = None
        self.grounds = 0
        if resolution.ground_points:
            reach = -ndtri(_NEGLECTED_TAIL * self.section.failure_probability)
            deviates, weights = normal_quadrature(resolution.ground_points, reach)
            self.deviates, self.ground_weights = np.append(0.0, deviates), np.append(0.0, weights)
            self.grounds = len(self.deviates)
        elif formulation == "deterministic" and self.section.ground_moduli:
            self.grounds = 1 + len(self.section.ground_moduli)

        self._law_inputs: dict[str, Any] = {}
        self.structure = self._structure()
        response = self._spectrum() if formulation == "deterministic" else self._reliability()
        checks = [*response, *self._limits(), *(wind_components(self) if case.wind else [])]
        self.checks = [*self._ground_peak(checks), *checks]
        self.chain = Chain([*self.structure, *self.checks])
        self.constraints = constraints_of(self.chain)

    def with_law(self, prefix: str, law: Any) -> Any:
        """Note the values of a spectrum's or a ground model's parameters, and hand it back."""
        for name in parameters_of(law):
            self._law_inputs[input_name(prefix, name)] = getattr(law, name)
        return law

    def _structure(self) -> list[Formula]:
        ground = self.case.ground
        by_waves = ground.model != "springs" and ground.elastic_modulus is None
        shared = {"mesh": self.mesh, "sways": self.ground.sways, "grounds": self.grounds}
        by_euler = self.methods["buckling"] == "euler"
        return [
            parts.TowerSection(profile=self.profile, mesh=self.mesh),
            parts.Cost(),
            *([parts.GroundModulus()] if by_waves else []),
            parts.GroundSprings(
                model=self.with_law("ground", self.ground),
                grounds=self.grounds,
                deviates=self.deviates,
            ),
            *([parts.EulerBuckling(stations=len(self.profile.stations))] if by_euler else []),
            parts.EigenBuckling(
                factored=not by_euler, every_ground=self.deviates is None, **shared
            ),
            parts.ModalAnalysis(
                modes=self.resolution.modes,
                coupled=self.methods["combination"] == "exact",
                **shared,
            ),
        ]

    @property
    def _sizes(self) -> dict[str, int]:
        elements, modes = self.mesh.elements, self.resolution.modes
        return {"elements": elements, "modes": modes, "grounds": self.grounds}

    def _response_spectrum(self) -> Any:
        return self.with_law("spectrum", response_spectrum(self.case))

    def _spectrum(self) -> list[Formula]:
        spectrum, combination = self._response_spectrum(), self.methods["combination"]
        return [parts.SpectrumResponse(spectrum=spectrum, combination=combination, **self._sizes)]

    def _reliability(self) -> list[Formula]:
        section = self.section
        options = self._sizes | {
            "motion": self.with_law("psd", ground_motion(self.case)),
            "cross_terms": self.methods["combination"] != "srss",
            "rule": section.first_passage,
            "from_rest": section.from_rest,
            "classes": len(section.service_life.classes) if section.service_life else 0,
            "ground_weights": self.ground_weights,
        }
        fit = section.psd.kind == "compatible"
        return [
            *([parts.CompatiblePower(spectrum=self._response_spectrum())] if fit else []),
            parts.RandomResponse(**options),
            parts.FailureProbability(**options),
        ]

    def _limits(self) -> list[Formula]:
        grounds = self.grounds if self.deviates is None else 0  # a scatter is averaged by now
        sizes = {"elements": self.mesh.elements, "grounds": grounds}
        static = self.methods["overturning"] == "static"
        return [
            parts.ResponseLimits(**sizes),
            parts.StaticOverturning() if static else parts.DynamicOverturning(**sizes),
        ]

    def _ground_peak(self, checks: list[Formula]) -> list[Formula]:
        needed = any("peak_acceleration" in check.ports[0] for check in checks)
        if not needed or self.case.earthquake.peak_acceleration is not None:
            return []
        peak_acceleration(self.case)  # explains itself if the spectrum has none
        return [parts.SpectrumGroundPeak(spectrum=self._response_spectrum())]

    @cached_property
    def inputs(self) -> dict[str, Any]:
        """Every input but the design, in SI."""
        values = {}
        for name in self.chain.inputs:
            if name in self._law_inputs:
                values[name] = np.float64(self._law_inputs[name])
            elif name not in DESIGN_VARIABLES:
                values[name] = np.float64(read(self.case, case_key(name, self.formulation)))
        return values

    @property
    def parameters(self) -> dict[str, tuple[str, int]]:
        """For the case key of each physical input and limit: its input, and the entry in that."""
        return {
            case_key(name, self.formulation).replace("*", str(entry)): (name, entry)
            for name, value in self.inputs.items()
            for entry in range(value.size)
        }

    def run(self, design: Design) -> dict[str, Any]:
        """Every input and output. What depends on the modes is NaN if the design buckles."""
        return self.chain.run(self.inputs | design.values())

    def utilization(self, values: Values) -> dict[str, Any]:
        """Each limit's utilisation, by its name: the worst over grounds that must all pass."""
        worst = {}
        for name in self.constraints:
            value, port = values[name], self.chain.outputs[name]
            worst[limit_name(name)] = value.max(-len(port.shape)) if port.by_ground else value
        return worst

    def own_ground(self, values: Values) -> dict[str, Any]:
        """The values on the case's own ground."""
        ports: Mapping[str, Any] = self.chain.outputs
        return {k: v[0] if k in ports and ports[k].by_ground else v for k, v in values.items()}

    def system(self, values: Values) -> TowerOnPier:
        """The structure on the case's own ground."""
        return system_of(self.mesh, self.own_ground(values))


def constraints_of(chain: Chain) -> list[str]:
    return [name for name in chain.outputs if name.endswith(_CONSTRAINT)]


def limit_name(constraint: str) -> str:
    """`tower_stress` for the output `tower_stress_utilization`."""
    return constraint.removesuffix(_CONSTRAINT)
