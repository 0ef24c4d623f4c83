"""The probabilistic formulation's earthquake response."""

from towerpier.components.formula import Values
from towerpier.components.spectrum_response import ModalFormula
from towerpier.mechanics.arrays import join, per_entry
from towerpier.mechanics.structure.pier import resisting_moment
from towerpier.mechanics.structure.system import BASE_MOMENT, PIER_TOP, TOWER_MOMENTS
from towerpier.mechanics.vibration.failure import Exposure, ServiceLife, exposure_of


class RandomFormula(ModalFormula):
    """Random vibration of the modes. `exact` damping is an option of `ModalAnalysis`."""

    def initialize(self) -> None:
        super().initialize()
        declare = self.options.declare
        declare("motion", recordable=False, desc="A ground motion of the mechanics.")
        declare("cross_terms", True, types=bool, desc="False drops the terms between modes.")
        declare("rule", "poisson", values=("poisson", "vanmarcke"), desc="Of first passage.")
        declare("from_rest", False, types=bool, desc="Let the response build up from rest.")
        declare("classes", 0, types=int, lower=0, desc="Classes of earthquake in a service life.")
        declare("ground_weights", None, desc="Probability of each ground, to average over them.")

    def takes_shaking(self) -> None:
        self.takes_modes()
        self.takes("damping_matrix", shape=(self.options["modes"],) * 2, by_ground=True)
        self.takes_parameters("psd", self.options["motion"])
        if classes := self.options["classes"]:
            self.takes("service_life")
            names = "class_annual_rate", "class_peak_acceleration", "class_duration"
            self.takes(*names, shape=(classes,))
        else:
            self.takes("duration")

    def exposure(self, inputs: Values) -> Exposure:
        options = self.options
        if options["classes"]:
            events = per_entry(inputs["service_life"]) * inputs["class_annual_rate"]
            life = ServiceLife(events, inputs["class_peak_acceleration"], inputs["class_duration"])
        return exposure_of(
            inputs["frequency"],
            inputs["damping_matrix"],
            inputs["participation"],
            inputs["influence"],
            self.with_parameters("psd", options["motion"], inputs).power_spectrum(),
            life if options["classes"] else inputs["duration"],
            cross_terms=options["cross_terms"],
            rule=options["rule"],
            from_rest=options["from_rest"],
            ground_weights=options["ground_weights"],
        )


class RandomResponse(RandomFormula):
    """The level that each response passes with the allowed probability.

    Holding that level to its limit is the same as holding the probability of passing the limit,
    which spans too many decades to be constrained itself.
    """

    def declare(self) -> None:
        self.takes_shaking()
        self.takes("allowed_probability")
        self.gives("peak", shape=(self.responses,))

    def evaluate(self, inputs: Values) -> Values:
        return {"peak": self.exposure(inputs).level(inputs["allowed_probability"])}


class FailureProbability(RandomFormula):
    """The probability that each response passes its limit."""

    def declare(self) -> None:
        nodes = (self.options["elements"] + 1,)
        self.takes_shaking()
        self.takes("pier_displacement_limit", "stress_limit")
        self.takes("pier_width", "pier_weight", "tower_weight", "tower_cable_load")
        self.takes("static_stress", "section_modulus", shape=nodes)
        self.gives("pier_displacement_probability", "overturning_probability")
        self.gives("tower_stress_probability", shape=nodes)

    def evaluate(self, inputs: Values) -> Values:
        load = inputs["pier_weight"] + inputs["tower_weight"] + inputs["tower_cable_load"]
        spare_stress = per_entry(inputs["stress_limit"]) - inputs["static_stress"]
        levels = [
            inputs["pier_displacement_limit"][..., None],
            resisting_moment(inputs["pier_width"], load)[..., None],  # type: ignore[index]
            (spare_stress * inputs["section_modulus"])[..., :-1],
        ]
        probability = self.exposure(inputs).probability(join(levels, -1))
        top = 1.0 * (spare_stress.real[..., -1:] < 0)  # it has no moment
        return {
            "pier_displacement_probability": probability[..., PIER_TOP],
            "overturning_probability": probability[..., BASE_MOMENT],
            "tower_stress_probability": join([probability[..., TOWER_MOMENTS], top], -1),
        }
