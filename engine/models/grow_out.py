"""Not built yet."""

from engine.interface.model import Model


class GrowOut(Model):
    pass
