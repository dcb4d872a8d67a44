"""The doctors held back for the floors, in a market where only their number matters."""

from floormatch.reach.interfaces import Need


class CountedReserve:
    """A `Reserve` of doctors who can each go and count anywhere, as in the paper's model.

    The rules are within reach exactly while the reserve is no smaller than the need. The
    difference is the *slack*. With slack, any hospital that has room is in set (4). Without, only
    those at which a doctor lowers the need are.
    """

    def __init__(self, need: Need, size: int) -> None:
        self._need = need
        self._size = size
        self._known_slack = 0
        """A lower bound on the slack. A doctor who leaves uses up at most one unit, so the need,
        which may take a solver to find, is asked again only when this bound is 0."""

    def _has_slack(self) -> bool:
        if not self._known_slack:
            self._known_slack = self._size - self._need.value
        return self._known_slack > 0

    def release(self, doctor: int) -> bool:
        """Let the doctor go if there is slack; return whether she went."""
        if not self._has_slack():
            return False
        self._known_slack -= 1
        self._size -= 1
        return True

    def closed(self, doctor: int, hospital: int) -> bool:
        """Whether the hospital is outside set (4), which is the same for every doctor.

        It stays outside: a completion that fills it later would have been a completion now.
        """
        if self._has_slack():
            return not self._need.has_room(hospital)
        return not self._need.lowered_by(hospital)

    def place(self, doctor: int, hospital: int) -> bool:
        """Seat the doctor if the hospital is in set (4); return whether she was seated."""
        if self.closed(doctor, hospital):
            return False
        self._known_slack = max(0, self._known_slack - 1)
        self._size -= 1
        self._need.fill(hospital)
        return True
