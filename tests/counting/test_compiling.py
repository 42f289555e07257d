"""numba is loaded late, compiles once, and needs no folder that it can write to."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from counting.drives import IDLER, noise, recorded, toy

import drivelife_counting
from drivelife_counting import (
    _bin_kernels,
    _contact_kernels,
    _four_point,
    _grid_kernels,
    _motion_kernels,
    _sweep_kernels,
    _tooth_kernels,
    rainflow,
)

# The smallest kernel stands for all.
USE = """
from drivelife_counting._grid_kernels import size_class
print(size_class(2.0), len(size_class.stats.cache_hits), size_class.py_func.__code__.co_filename)
"""


def python(code, **variables):
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
    return subprocess.run(
        [sys.executable, "-c", code],
        env=environment | {name: str(value) for name, value in variables.items()},
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout


def test_loading_the_plugin_does_not_load_numba():
    assert (
        python("import sys, drivelife_counting._plugin; print('numba' in sys.modules)") == "False\n"
    )


def test_an_installation_that_cannot_be_written(tmp_path):
    # A file in a folder's place stops every user, where permissions would not stop root.
    copy, blocked = tmp_path / "drivelife_counting", tmp_path / "blocked"
    source = Path(drivelife_counting.__file__).parent
    shutil.copytree(source, copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "__pycache__").touch()
    blocked.touch()

    def use(home):
        out = python(USE, PYTHONPATH=tmp_path, HOME=home, XDG_CACHE_HOME=home)
        assert out.startswith(f"{8 * (128 + 1)} ")  # eighths of octaves from 2**-128
        assert str(copy) in out
        return int(out.split()[1])

    assert use(blocked) == 0
    assert [use(tmp_path / "home"), use(tmp_path / "home")][1] == 1


def test_no_kernel_is_compiled_twice():
    rainflow([1, float("nan"), 2], "repeat", skip_gaps=True)
    for counting in ({"teeth": "worst"}, {"residue": "half"}, {}):
        for size, speed in ((2, 900), (50, 900), (50, 1), (40_000, 40)):
            recorded(toy(IDLER), noise(1, size), speed, 0.3, **counting)
    of_teeth = _contact_kernels, _motion_kernels, _sweep_kernels, _tooth_kernels
    for module in (_bin_kernels, _four_point, _grid_kernels, *of_teeth):
        for name, kernel in vars(module).items():
            assert len(getattr(kernel, "signatures", ())) <= 1, (name, kernel.signatures)
