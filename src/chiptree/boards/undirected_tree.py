"""The undirected k-ary tree, with a loop at the root."""

from chiptree.boards.layered import Shape, branch_numbers
from chiptree.boards.tree import AnyTree, Path
from chiptree.core.integers import brief


class UndirectedTree(AnyTree, kind="undirected-tree"):
    """The undirected k-ary tree, with a loop at the root. Its vertices are those of `Tree`.

    The targets of a vertex are its first floor(k/2) children, its parent, and its other children.
    The root is its own parent.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.

    Examples
    --------
    >>> UndirectedTree(2).targets((1,))
    ((1, 1), (), (1, 2))
    """

    def targets(self, vertex: Path) -> tuple[Path, ...]:
        """List the children, with the parent in their middle."""
        children = [(*vertex, child) for child in branch_numbers(self.k)]
        middle = self.k // 2
        return (*children[:middle], vertex[:-1], *children[middle:])

    def _shape(self, layer: int) -> Shape:
        """All targets but one are children."""
        return Shape(degree=self.k + 1, branches=self.k)

    def _title(self) -> str:
        return f"undirected {brief(self.k)}-ary tree"
