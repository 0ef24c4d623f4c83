"""The deterministic formulation's earthquake response."""

from towerpier.components.formula import Formula, Values
from towerpier.mechanics.spectra.combination import peak_responses


class ModalFormula(Formula):
    """Takes the results of `ModalAnalysis`."""

    failure = "the structure buckles on a ground that it must stand on"

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("elements", types=int, lower=1, desc="Elements in the tower.")
        self.options.declare("modes", 8, types=int, lower=1, desc="How many modes there are.")

    @property
    def responses(self) -> int:
        return int(self.options["elements"]) + 2

    def takes_modes(self) -> None:
        modes = self.options["modes"]
        self.takes("frequency", "participation", shape=(modes,), by_ground=True)
        self.takes("influence", shape=(self.responses, modes), by_ground=True)


class SpectrumResponse(ModalFormula):
    """Peak responses by the response-spectrum method."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("spectrum", recordable=False, desc="A spectrum of the mechanics.")
        self.options.declare("combination", "cqc", values=("srss", "cqc"), desc="Of the modes.")

    def declare(self) -> None:
        self.takes_modes()
        self.takes("damping", shape=(self.options["modes"],), by_ground=True)
        self.takes_parameters("spectrum", self.options["spectrum"])
        self.gives("peak", shape=(self.responses,), by_ground=True)

    def evaluate(self, inputs: Values) -> Values:
        peak = peak_responses(
            self.with_parameters("spectrum", self.options["spectrum"], inputs),
            inputs["frequency"],
            inputs["damping"],
            inputs["participation"],
            inputs["influence"],
            self.options["combination"],
        )
        return {"peak": peak}
