"""Not built yet."""

from engine.interface.model import Model


class InflationBacklog(Model):
    pass
