"""A first flow, found greedily, so that few augmenting paths are left to find.

It keeps every ceiling and may leave floors unmet. Which flow it is affects speed alone.
"""

from collections.abc import Callable, Sequence

from floormatch.market import Market
from floormatch.market.tree import Tree
from floormatch.reach.nested.need import TreeNeed


def greedy_posts(
    market: Market,
    tree: Tree,
    partner_seats: Sequence[Sequence[int]],
    open_seats: Sequence[Sequence[int]],
) -> tuple[dict[int, int], list[int]]:
    """A seat for each entrant who lowers the need there, and the entrants who are left over.

    A doctor can take her own `partner_seats` and her group's `open_seats`. The lowest priorities
    are posted first, since they are the last to leave the reserve.
    """
    need = TreeNeed(tree)
    group = market.group
    posts: dict[int, int] = {}

    def post_each(doctors: list[int], wanted: Callable[[int], bool]) -> list[int]:
        """Post each doctor at a wanted seat, and return those who have none."""
        untried = [list(seats) for seats in open_seats]
        left_over = []
        for doctor in doctors:
            shared = untried[group[doctor]]
            while shared and not wanted(shared[-1]):
                shared.pop()  # for the whole group, so that each seat is passed over once
            post = None
            if need.value:
                options = [*shared[-1:], *reversed(partner_seats[doctor])]
                post = next(filter(wanted, options), None)
            if post is None:
                left_over.append(doctor)
            else:
                need.fill(post)
                posts[doctor] = post
        return left_over

    def serves_a_typed_floor(seat: int) -> bool:
        return need.lowered_by(seat) and need.stop(seat) in tree.typed

    waiting = list(reversed(market.entrants))
    if tree.typed:
        # Typed floors are the hardest to serve, so they choose first. The others then take the
        # doctors with the fewest types, whom a typed floor is least likely to want later.
        waiting = post_each(waiting, serves_a_typed_floor)
        waiting.sort(key=lambda doctor: len(market.constraints.types_of(doctor)))
    return posts, post_each(waiting, need.lowered_by)
