"""Each target still runs, and passes its seeds. Only a fuzzing run needs atheris."""

import pytest
from fuzz.run import TARGETS, target_named


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_passes_its_seeds(name):
    target = target_named(name)
    seeds = target.seeds()
    assert len(seeds) > 30
    for seed in seeds[:: len(seeds) // 30]:
        target.check(seed)
