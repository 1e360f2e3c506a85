"""Includes point one way: from the tools through the engine's rooms to the models."""
import re

from conftest import ROOT

# Each room may use those before it.
ORDER = ["models", "engine/base", "engine/scenario", "engine/input", "engine/simulation", "engine/questions",
         "engine/output", "engine/include", "tools"]


def room_of(path):
    return next(index for index, room in enumerate(ORDER) if path.startswith(room + "/"))


def test_no_include_points_backwards():
    sources = [path for top in ("models", "engine", "tools") for path in (ROOT / top).rglob("*.[ch]pp")]
    arrows = [(str(path.relative_to(ROOT)), target) for path in sources
              for target in re.findall(r'^#include "(.+)"', path.read_text(), re.M)]
    assert len(arrows) > 500
    assert [arrow for arrow in arrows if room_of(arrow[1]) > room_of(arrow[0])] == []
    assert [arrow for arrow in arrows if "/simulation/" in arrow[0] and "/input/" in arrow[1]] == []
