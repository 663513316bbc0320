"""The ids of quantities, axes, variants and claims. No other module splits one at its dots."""


class Id(str):
    """An id, or a name as a user typed it. Its parts are separated by dots.

    The method comes first. A boundary, if there is one, comes last.

    >>> id = Id("plant.PER.C")
    >>> id.method, id.local, id.parent, id.last
    ('plant', 'PER.C', 'plant.PER', 'C')
    """

    __slots__ = ()

    @property
    def parts(self) -> list[str]:
        return self.split(".")

    @property
    def is_qualified(self) -> bool:
        """Whether it has more than one part. The plan's own axes have only one."""
        return "." in self

    @property
    def method(self) -> str:
        return self.partition(".")[0]

    @property
    def local(self) -> str:
        """The id without its method."""
        return self.partition(".")[2]

    @property
    def parent(self) -> str:
        """The id without its last part."""
        return self.rpartition(".")[0]

    @property
    def last(self) -> str:
        return self.rpartition(".")[2]

    def seen_from(self, method: str) -> str:
        """As a formula of that method names it: its own quantities go without the method."""
        return self.removeprefix(f"{method}.")


def local_name(id: str) -> str:
    return Id(id).local
