import contextlib
import io
import json
from pathlib import Path
from typing import NamedTuple

from engine.cli import main

ROOT = Path(__file__).parents[2]
AWKWARD_NAME = "=1+1 <b>Pond</b>, Àkúrẹ́; east"


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def cli(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        status = main([str(argument) for argument in arguments])
    return Ran(status, out.getvalue(), err.getvalue())
