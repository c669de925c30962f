"""Load the `generators` and `bijections` that were installed with this package.

Users are likely to have a `bijections.py` of their own, and Python searches their folder first.
"""

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

for _name in ("generators", "bijections"):
    _spec = PathFinder.find_spec(_name, [str(Path(__file__).parent.parent)])
    if _name in sys.modules:
        if not hasattr(sys.modules[_name], "__path__"):
            raise ImportError(
                f"combi has a package named {_name}, but {sys.modules[_name].__file__} was "
                "imported under that name: rename the file, or pass its path to `combi check`"
            )
    elif _spec and _spec.loader:
        sys.modules[_name] = module_from_spec(_spec)
        _spec.loader.exec_module(sys.modules[_name])
