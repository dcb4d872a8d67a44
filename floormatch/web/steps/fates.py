"""How the doctors fare in a solution, counted by person even where each has several posts."""

from floormatch.answers.solution import Post, Solution, rows_of
from floormatch.files.results.placements import Placements
from floormatch.show.sentences.phrases import place


class Fates:
    """The doctors of a solution, sorted by what they got."""

    def __init__(self, solution: Solution) -> None:
        self._posts: dict[str, list[Post]] = {doctor: [] for doctor in solution.assignment or ()}
        held = [row for row in rows_of(solution) if row.hospital is not None]
        for row in held:
            self._posts[row.doctor].append(row)
        self.placed = len({row.doctor for row in held})
        self.first_choices = len({row.doctor for row in held if row.rank == 1})
        self.off_their_lists = list(dict.fromkeys(row.doctor for row in held if row.rank is None))
        self.with_too_few = [doctor for doctor in solution.unfilled if self._posts[doctor]]
        wanting = self._posts if solution.posts is None else solution.unfilled
        self.without_a_place = [doctor for doctor in wanting if not self._posts[doctor]]

    def in_words(self, doctor: str) -> str:
        """The doctor's places: `city (1st choice), hills (3rd choice)`, or `no place`."""
        places = (place(row.hospital, row.rank) for row in self._posts[doctor])
        return ", ".join(places) or place(None, None)


def places_in(solution: Solution) -> Placements:
    """The solution's places, for comparing it with another."""
    posts: dict[str, list[str]] = {doctor: [] for doctor in solution.assignment or ()}
    for row in rows_of(solution):
        if row.hospital is not None:
            posts[row.doctor].append(row.hospital)
    return Placements("", posts, solution.rank)
