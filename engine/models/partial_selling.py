"""Not built yet."""

from engine.interface.model import Model


class PartialSelling(Model):
    pass
