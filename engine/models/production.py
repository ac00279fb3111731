"""Not built yet."""

from engine.interface.model import Model


class Production(Model):
    pass
