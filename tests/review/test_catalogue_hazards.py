"""The shipped methods have no hazard without a reason, and each reported input does show it."""

import numpy as np
import pytest

from heatkpi.jobs import outcomes
from heatkpi.model.library import Library
from heatkpi.model.ranges import is_outside
from heatkpi.review.hazards import hazard_findings
from heatkpi.review.kept import method_jobs, read_hazards

CATALOGUE = Library().catalogue()


@pytest.fixture(scope="module", params=CATALOGUE.methods)
def findings(request):
    ((_, data),) = outcomes(method_jobs(CATALOGUE, request.param, seed=0)[:1])
    return list(hazard_findings(CATALOGUE, CATALOGUE.methods[request.param], 0, read_hazards(data)))


def test_every_finding_is_accepted(findings):
    assert findings != []
    assert [each.message for each in findings if not each.reason] == []


def test_the_evaluator_confirms_each_input(findings, registry):
    for finding in (each for each in findings if each.type != "unused"):
        result = registry.evaluate(finding.id, finding.inputs, finding.variants)
        value = np.asarray(result[finding.id])
        if finding.type == "out_of_range":
            assert np.any(is_outside(value, registry[finding.id].range)), finding.message
        elif finding.type == "jump":
            assert not np.isnan(value).all(), finding.message
        elif finding.type == "class_overlap":
            # Where two classes apply, the evaluator takes the first.
            assert {*value.ravel().tolist()} & {*registry[finding.id].choices}, finding.message
        else:
            assert np.isnan(value).any(), finding.message
