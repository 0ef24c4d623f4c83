"""From the inertias of a profile to the properties of the beam."""

from towerpier.components.formula import Formula, Values
from towerpier.mechanics.structure.beam import Mesh
from towerpier.mechanics.structure.profile import Profile
from towerpier.mechanics.structure.section import PowerLaw, Sections, tower_sections


class TowerSection(Formula):
    """Stiffness, mass, axial force and static stress along the tower, and its weight."""

    def initialize(self) -> None:
        super().initialize()
        self.options.declare("profile", types=Profile, recordable=False, desc="The stations.")
        self.options.declare("mesh", types=Mesh, recordable=False, desc="From `profile.mesh`.")

    def declare(self) -> None:
        self.takes_tower()
        self.takes("tower_cable_load")
        elements = self.options["mesh"].elements
        self.gives("rigidity", "line_mass", "axial_force", shape=(elements, 4))
        self.gives("static_stress", "section_modulus", shape=(elements + 1,))
        self.gives("tower_weight")

    def takes_tower(self) -> None:
        profile, mesh = self.options["profile"], self.options["mesh"]
        self._to_nodes = profile.interpolation(mesh.nodes)
        self.takes("inertia", shape=(len(profile.stations),))
        self.takes("tower_height", "tower_elastic_modulus", "tower_unit_weight")
        self.takes("tower_area_coefficient", "tower_area_exponent")
        self.takes("tower_section_modulus_coefficient", "tower_section_modulus_exponent")

    def sections(self, inputs: Values, top_load: float) -> Sections:
        return tower_sections(
            self.options["mesh"],
            inputs["inertia"] @ self._to_nodes,
            height=inputs["tower_height"],
            elastic_modulus=inputs["tower_elastic_modulus"],
            unit_weight=inputs["tower_unit_weight"],
            top_load=top_load,
            area=PowerLaw(inputs["tower_area_coefficient"], inputs["tower_area_exponent"]),
            section_modulus=PowerLaw(
                inputs["tower_section_modulus_coefficient"],
                inputs["tower_section_modulus_exponent"],
            ),
        )

    def evaluate(self, inputs: Values) -> Values:
        return self.sections(inputs, inputs["tower_cable_load"])._asdict()
