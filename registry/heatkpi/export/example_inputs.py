"""What the methods' examples tell about the inputs of an export."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from heatkpi.errors import Error
from heatkpi.export.selection import Selection
from heatkpi.model.objects import Catalogue, Example


def examples_of(catalogue: Catalogue) -> Iterator[Example]:
    """Those of all methods, and for each instance those of its method, with the instance's ids."""
    for method in catalogue.methods.values():
        yield from method.examples.values()
        for instance in method.instances.values():
            copies = (q for q in method.quantities.values() if q.instance == instance.name)
            ids = {copy.original: copy.id for copy in copies if copy.id not in instance.bound}
            for example in catalogue.methods[instance.method].examples.values():
                inputs = {ids[id]: value for id, value in example.inputs.items() if id in ids}
                yield replace(example, inputs=inputs)


def example_lengths(selection: Selection) -> dict[str, int]:
    """For each axis, the length that most examples give it. Of equally common ones, the largest."""
    counts = Counter[tuple[str, int]]()
    for example in examples_of(selection.catalogue):
        with suppress(Error):
            series = selection.calculation.read(example.inputs).series
            axes = (selection.catalogue.quantity(id).axes for id in series)
            pairs = zip(axes, series.values(), strict=True)
            counts.update({each for own, shape in pairs for each in zip(own, shape, strict=True)})
    return dict(sorted(counts, key=lambda each: (counts[each], each[1])))
