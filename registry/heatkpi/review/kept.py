"""The slow parts of a check as jobs, whose outcomes are kept: claims, hazards and examples."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from heatkpi.errors import Place
from heatkpi.jobs import Job, outcomes
from heatkpi.model.contents import PROSE, Digests, behind
from heatkpi.model.objects import Catalogue, Claim
from heatkpi.review.examples import example_findings
from heatkpi.review.hazards.candidates import Hazard
from heatkpi.review.hazards.findings import searched_hazards
from heatkpi.review.proofs import by_z3
from heatkpi.review.report import ClaimResult, Counterexample, Finding

Tried = tuple[ClaimResult, Finding | None]

_SECONDS_PER_CLAIM = 0.4
_SECONDS_PER_QUANTITY = 0.015
_SECONDS_PER_EXAMPLE = 0.015


def tried_claims(
    catalogue: Catalogue, claims: Iterable[Claim], seed: int, digests: Digests | None = None
) -> Iterator[tuple[Claim, Tried]]:
    """Each claim with its verdict and its finding, as they arrive."""
    claims = list(claims)
    for index, data in outcomes(claim_jobs(catalogue, claims, seed, digests)):
        yield claims[index], read_verdict(claims[index], data)


def claim_jobs(
    catalogue: Catalogue, claims: Iterable[Claim], seed: int, digests: Digests | None = None
) -> list[Job]:
    """A verdict lasts while the claim and the quantities behind it stay, wherever they stand."""
    digests, jobs = digests or Digests(), []
    has_z3 = by_z3.is_installed()
    for claim in claims:
        ids = [id for each in (claim.statement, *claim.conditions) for id in each.needs]
        ids += [*claim.vary, *([claim.trend.quantity] if claim.trend else [])]
        part = behind(catalogue.used_by([claim.id.partition(".")[0]]), ids)
        key = digests.of(("claim", claim, part, seed, has_z3), PROSE | {"title", "place"})
        jobs.append(Job(key, partial(_verdict, part, claim, seed), _SECONDS_PER_CLAIM))
    return jobs


def _verdict(catalogue: Catalogue, claim: Claim, seed: int) -> tuple[Any, bool]:
    # The provers take a second to import, which a run with kept verdicts can save.
    from heatkpi.review.claims import try_claim

    result, finding = try_claim(catalogue, claim, seed)
    # The reason why a claim cannot be tried may name a title or a line, which the key leaves out.
    is_lasting = not by_z3.ran_out_of_time.get() and result.verdict != "untested"
    return [asdict(result), finding and asdict(finding)], is_lasting


def read_verdict(claim: Claim, data: Any) -> Tried:
    result, finding = data
    example = result["counterexample"] and Counterexample(**result["counterexample"])
    return (
        ClaimResult(**{**result, "counterexample": example}),
        finding and replace(_finding(finding), place=claim.statement.place),
    )


def method_jobs(
    catalogue: Catalogue, name: str, seed: int, digests: Digests | None = None
) -> tuple[Job, Job]:
    """The search for a method's hazards, and its examples. Their findings name lines of files."""
    own = catalogue.used_by([name])
    method, key = own.methods[name], (digests or Digests()).of((own, seed), PROSE)

    def job(work: Callable[..., Any], seconds: float, *more: int) -> Job:
        return Job(f"{work.__name__} {key}", partial(work, own, name, *more), seconds)

    return (
        job(_hazards, _SECONDS_PER_QUANTITY * len(method.quantities), seed),
        job(_examples, _SECONDS_PER_EXAMPLE * len(method.examples)),
    )


def _hazards(catalogue: Catalogue, name: str, seed: int) -> tuple[Any, bool]:
    found = searched_hazards(catalogue, catalogue.methods[name], seed)
    return [[hazard, asdict(finding)] for hazard, finding in found.items()], True


def read_hazards(data: Any) -> dict[Hazard, Finding]:
    return {Hazard(*hazard): _finding(finding) for hazard, finding in data}


def _examples(catalogue: Catalogue, name: str) -> tuple[Any, bool]:
    examples = catalogue.methods[name].examples.items()
    return {id: [*map(asdict, example_findings(catalogue, each))] for id, each in examples}, True


def read_examples(data: Any) -> dict[str, list[Finding]]:
    return {id: [*map(_finding, findings)] for id, findings in data.items()}


def _finding(data: Any) -> Finding:
    also = data["also"] and (Place(**data["also"][0]), data["also"][1])
    typed = {"place": Place(**data["place"]), "variants": tuple(data["variants"]), "also": also}
    return Finding(**{**data, **typed})
