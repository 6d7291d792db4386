import os
import subprocess
from pathlib import Path

import pytest


@pytest.mark.parametrize("sanitizer", ["address", "thread"])
def test_the_kernels_are_clean_and_never_allocate_while_they_are_steered(sanitizer):
    build, target = Path(os.environ["MULTIPATH_BUILD_DIR"]), f"stress_{sanitizer}"
    subprocess.run(["cmake", "--build", build, "--target", target], check=True)
    # Older sanitizers cannot start under the address randomisation of newer kernels.
    can_turn_it_off = subprocess.run(["setarch", "-R", "true"]).returncode == 0
    command = ["setarch", "-R"] * can_turn_it_off + [build / "tests/native" / target]
    result = subprocess.run(command, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "0 faults\n"), result.stderr
