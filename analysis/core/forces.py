"""Forces per metre of wall, in the wall's frame."""

from typing import NamedTuple

from ...language import Words


class Force(NamedTuple):
    name: Words
    vertical: float  # downwards
    x: float
    horizontal: float  # towards the front
    y: float

    @property
    def resisting_moment(self) -> float:
        return self.vertical * self.x

    @property
    def overturning_moment(self) -> float:
        return self.horizontal * self.y


class Resultant(NamedTuple):
    """Moments are about the origin."""

    forces: tuple[Force, ...]
    vertical: float
    horizontal: float
    resisting_moment: float
    overturning_moment: float

    @staticmethod
    def of(forces: list[Force]) -> "Resultant":
        return Resultant(
            tuple(forces),
            sum(force.vertical for force in forces),
            sum(force.horizontal for force in forces),
            sum(force.resisting_moment for force in forces),
            sum(force.overturning_moment for force in forces),
        )

    @staticmethod
    def about(forces: list[Force], x: float, y: float) -> "Resultant":
        """With the origin moved to a point."""
        return Resultant.of([force._replace(x=force.x - x, y=force.y - y) for force in forces])
