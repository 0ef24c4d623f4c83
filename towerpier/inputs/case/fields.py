"""Field types that several sections of a case share."""

from typing import Annotated

from pydantic import Field

from towerpier.inputs.quantities import Acceleration, Ratio, Stress, Time, Usual

Damping = Annotated[Ratio, Field(gt=0, lt=1), Usual(0.002, 0.5)]
Factor = Annotated[Ratio, Field(gt=0), Usual(0.05, 20)]
GroundAcceleration = Annotated[Acceleration, Field(gt=0), Usual(0.1, 20)]
GroundModulus = Annotated[Stress, Field(gt=0), Usual(5e6, 2e11)]
Duration = Annotated[Time, Field(gt=0), Usual(2, 600)]
Period = Annotated[Time, Field(gt=0), Usual(0.02, 20)]
