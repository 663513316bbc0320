"""Many clients, and many threads on one registry."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice

from serving import example, known_answers, load

import heatkpi
from heatkpi.engine.plan import Plan
from heatkpi.model.library import Library
from heatkpi.server.answers import Answers
from heatkpi.server.questions import question_of


def test_twenty_clients_at_once_all_get_right_answers(server):
    seen = load(server, known_answers(30), 20, lambda done: done < 8)
    assert [is_right for _, is_right in seen] == [True] * 160


def test_threads_share_a_registry_that_has_built_nothing_yet(registry):
    fresh, names = heatkpi.load(), registry.methods * 2

    def answer(registry, name):
        return registry.evaluate(name, example(name)).to_dict(), registry.method(name)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(len(names)) as pool:
            found = list(pool.map(answer, [fresh] * len(names), names))
    finally:
        sys.setswitchinterval(interval)
    for name, (result, method) in zip(names, found, strict=True):
        assert result == answer(registry, name)[0]
        assert method is fresh.method(name)


def test_clients_cannot_make_the_server_keep_ever_more_plans(registry):
    def plans():
        gc.collect()
        return sum(type(each) is Plan for each in gc.get_objects())

    answers, before = Answers(Library()), plans()
    ids = list(registry.method("tsm").quantities)
    for target in ids[-10:]:
        for given in islice(combinations(ids, 2), 40):
            answers.inputs(question_of({"targets": target, "inputs": dict.fromkeys(given)}))
    assert plans() - before <= 110
