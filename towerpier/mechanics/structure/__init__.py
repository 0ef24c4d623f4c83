"""The tower, the pier and the ground: stiffness, mass, modes, buckling and cost."""
