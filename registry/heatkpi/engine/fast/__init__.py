"""Quicker ways to what `run` and `trace` give. None of them changes a result or a remark."""
