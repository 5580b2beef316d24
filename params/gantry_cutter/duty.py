"""What the machine must do."""

from typing import Annotated

from partproof.core import Acceleration, Length, Number, Params, Speed, Temperature, Unit, derived, param


class Travel(Params):
    x: Length = param("Travel of the gantry", 800, 6000)
    y: Length = param("Travel along the cross-beam", 1000, 3000)
    z: Length = param("Lift of the head", 40, 250)


class Motion(Params):
    speed: Speed = param("Top speed of X and Y", 0.05, 10)
    acceleration: Acceleration = param("Acceleration of X and Y", 0.1, 100)
    mean_speed: Speed = param("Mean speed of X and Y over the whole life", 0.001, 10)
    duty: Number = param("Share of the time at peak force", 0.05, 1)
    friction: Number = param("Friction coefficient of the guides", 0.001, 0.05)
    accuracy: Length = param("Positioning accuracy, plus or minus", 0.005, 0.5)
    head_movement: Length = param("Most that acceleration may move the head", 0.005, 2, assumed=True)


class Service(Params):
    years: Number = param("Life asked for", 0.5, 50)
    days: int = param("Working days in a year", 1, 366)
    shifts: int = param("Shifts in a day", 1, 3)
    shift: Annotated[float, Unit("h")] = param("Length of a shift", 1, 12)
    room_temperature: Temperature = param("Temperature of the room", -10, 50, assumed=True)
    safety_factor: Number = param("Least safety factor against yield", 1, 10)
    static_factor: Number = param("Least static rating of a block over its load", 1, 10)

    @derived("h")
    def hours(self) -> float:
        """Working hours in the machine's life"""
        return self.years * self.days * self.shifts * self.shift
