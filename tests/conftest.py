import os

from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

_SHARED = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=25, derandomize=True, **_SHARED)
settings.register_profile("long", max_examples=int(os.environ.get("EXAMPLES", "600")), **_SHARED)
settings.load_profile("quick")
