"""Findings that need no claim: zero divisors, gaps, jumps, dead branches and the like."""

from heatkpi.review.hazards.findings import hazard_findings

__all__ = ["hazard_findings"]
