"""Population projections by social group or region, after Fucaraccio (CELADE, 1988).

    >>> import fucaraccio
    >>> result = fucaraccio.project(fucaraccio.load("EJEMPLO.toml"))
    >>> result.population.shape  # groups, dates, sexes, ages
    (3, 4, 2, 17)

The names in `__all__` are the public interface; the subpackages are the inside.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fucaraccio.errors import InputError

if TYPE_CHECKING:
    from fucaraccio.model.projection import project
    from fucaraccio.model.results import Projection
    from fucaraccio.scenario.loading import load
    from fucaraccio.scenario.scenario import Scenario

__version__ = "1.1.0"
__all__ = ["InputError", "Projection", "Scenario", "load", "project"]

# Imported on first use: the dialogue shows its first prompt before numpy has loaded.
_HOMES = {
    "project": "model.projection",
    "Projection": "model.results",
    "load": "scenario.loading",
    "Scenario": "scenario.scenario",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"fucaraccio.{_HOMES[name]}"), name)
