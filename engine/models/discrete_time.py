"""Not built yet."""

from engine.interface.model import Model


class DiscreteTime(Model):
    pass
