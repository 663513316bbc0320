"""Finds KPIs that a reader could confuse with each other."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import networkx as nx

from heatkpi.locales import list_text
from heatkpi.model.objects import Catalogue, Quantity

_LINKS = ("against", "as", "at", "by", "for", "from", "in", "of", "per", "to", "with", "without")
# What a title says from here on only narrows it: "Solar fraction | of space heating".
_QUALIFIER = re.compile(rf"[,:;(]|\s(?:{'|'.join(_LINKS)})\s")
_SHORTEST_STEM = 3


@dataclass(frozen=True)
class Group:
    """`stem` is the start of the name that most members have, such as SPF, if there is one."""

    title: str
    stem: str
    members: tuple[Quantity, ...]

    @property
    def anchor(self) -> str:
        return self.members[0].id

    @property
    def differences(self) -> list[tuple[Quantity, str, str]]:
        """A member, the id of a KPI that it differs from, and how. Boundaries share one entry."""
        firsts = {(kpi.method, kpi.name): kpi for kpi in reversed(self.members)}
        stems = stems_of(self.members)
        return [
            (kpi, other, text)
            for kpi in sorted(self.members, key=lambda kpi: stems.index(stem_of(kpi)))
            if firsts[kpi.method, kpi.name] is kpi
            for other, text in kpi.differs_from
        ]

    @property
    def paired(self) -> list[Quantity]:
        """The members on either side of a `differs_from`."""
        return _paired(self.members)

    @property
    def heading(self) -> str:
        is_news = self.stem.isupper() and self.stem not in self.title
        title = f"{self.title} ({self.stem})" if is_news else self.title
        # A reader who looks for SCOP must see that it stands among the SPFs.
        others = [stem_of(kpi) for kpi in self.paired if self.stem not in ("", stem_of(kpi))]
        return list_text([title, *dict.fromkeys(others)])


def like_named(catalogue: Catalogue, dependencies: nx.DiGraph[str]) -> list[Group]:
    """Groups that span several methods or boundaries, the widest spread first."""
    quantities = [q for method in catalogue.methods.values() for q in method.own_quantities]
    watched = {id for q in quantities for w in q.warnings for id in w.when.needs if id != q.id}
    finals = {id for id in dependencies if not dependencies.out_degree(id)} - watched
    # A pair that a formula file names under `differs_from` is shown, whatever its names are.
    defined = {q.id: q for q in quantities if q.definition}
    pairs = [(q, defined.get(id, q)) for q in defined.values() for id, _ in q.differs_from]
    likeness: nx.Graph[object] = nx.Graph(pairs)
    kpis = [
        q
        for q in quantities
        if q in likeness or (_is_computed_number(q) and (q.unit == "-" or q.id in finals))
    ]
    likeness.add_edges_from((kpi, (kpi.measure.dimension, *m)) for kpi in kpis for m in _marks(kpi))
    places = {kpi: place for place, kpi in enumerate(kpis)}
    sets = [
        sorted((kpi for kpi in part if isinstance(kpi, Quantity)), key=places.__getitem__)
        for part in nx.connected_components(likeness)
    ]
    sets = [each for each in sets if _is_worth_showing(each, finals)]
    sets.sort(key=lambda each: (-len({kpi.method for kpi in each}), -len(each)))
    return [*map(_group, sets)]


def _is_computed_number(quantity: Quantity) -> bool:
    is_single = not quantity.axes and not quantity.choices
    return quantity.role == "formula" and is_single and quantity.measure.zero is None


def _is_worth_showing(kpis: Sequence[Quantity], finals: Collection[str]) -> bool:
    """One auxiliary figure that merely stands in several places is not worth a group."""
    if any(kpi.differs_from for kpi in kpis):
        return True
    is_spread = len({(kpi.method, kpi.boundary) for kpi in kpis}) > 1
    has_several_names = len({kpi.name for kpi in kpis}) > 1
    return is_spread and (has_several_names or any(kpi.id in finals for kpi in kpis))


def _marks(quantity: Quantity) -> Iterator[tuple[str, str]]:
    """Two KPIs of one dimension are alike if they share a mark. A lone letter says too little."""
    yield "name", quantity.name if len(quantity.name) > 1 else f"{quantity.method}.{quantity.name}"
    if len(stem := stem_of(quantity)) >= _SHORTEST_STEM:
        yield "stem", stem.casefold()
    if len(words := _QUALIFIER.split(quantity.title)[0].casefold().split()) > 1:
        yield "title", " ".join(words)


def stem_of(quantity: Quantity) -> str:
    return quantity.name.partition("_")[0]


def _group(members: Sequence[Quantity]) -> Group:
    # A KPI that exists per boundary votes once.
    voters = [*{(kpi.method, kpi.name): kpi for kpi in members}.values()]
    stem, votes = Counter(map(stem_of, voters)).most_common(1)[0]
    is_telling = len(stem) >= _SHORTEST_STEM and 2 * votes > len(voters) > 1
    if not is_telling and (names := _contrasted(members)):
        return Group(list_text(names), "", tuple(members))
    titles = [kpi.title for kpi in voters if kpi.title]
    plainest = [kpi.title for kpi in voters if is_telling and kpi.name == stem and kpi.title]
    if not stem.isupper():
        # An abbreviation stands for a whole title. Other members may not share what narrows it.
        plainest = [_QUALIFIER.split(each)[0] for each in plainest]
    title = min(plainest, key=len, default=_shared_words(titles)) or voters[0].name
    return Group(title, stem if is_telling else "", tuple(members))


def stems_of(kpis: Sequence[Quantity]) -> list[str]:
    """What their names start with, the most frequent first."""
    return [stem for stem, _count in Counter(map(stem_of, kpis)).most_common()]


def _paired(members: Sequence[Quantity]) -> list[Quantity]:
    others = {id for kpi in members for id, _ in kpi.differs_from}
    return [kpi for kpi in members if kpi.differs_from or kpi.id in others]


def _contrasted(members: Sequence[Quantity]) -> list[str]:
    """The stems that `differs_from` pairs, if the group holds no others.

    Their titles have too little in common to head the group.
    """
    paired = _paired(members)
    stems = set(map(stem_of, paired))
    is_whole = len(stems) > 1 and stems == set(map(stem_of, members))
    return stems_of(members) if is_whole else []


def _shared_words(titles: Sequence[str]) -> str:
    """The longest run of words that over two thirds of the titles have, or else the first title.

    >>> _shared_words(["Solar fraction of the cold", "Solar fraction of heating"])
    'Solar fraction'
    """
    runs: Counter[str] = Counter()
    for title in titles:
        words = [w.lower() if _is_word(w) else w for w in title.split()[:20]]
        spans = combinations(range(len(words) + 1), 2)
        runs.update({" ".join(words[start:end]): 1 for start, end in spans})
    shared = [run for run, count in runs.items() if 3 * count > 2 * len(titles)]
    whole = [run for run in shared if not {run.split()[0], run.split()[-1]} & {*_LINKS, "the"}]
    best = max(whole, key=len, default=titles[0] if titles else "")
    return best[:1].upper() + best[1:] if _is_word(best.partition(" ")[0]) else best


def _is_word(text: str) -> bool:
    """Whether its case may change. That of a symbol, such as k, Q_h or SPF, may not."""
    return text[1:].islower() and "_" not in text
