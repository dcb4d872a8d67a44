"""A hospital's ranks as people read them: of doctors, where the engines rank posts."""

from floormatch.market import Market


def written_rank(written: Market, of_posts: Market, hospital: int, post: int) -> int:
    """The rank at the hospital, from 1, of an entrant of the market of posts.

    A doctor whom the hospital lists has one rank for all her posts. After all such doctors come
    the posts of the others, in draft order. Both markets have whole hospitals.
    """
    rank = of_posts.hospital_rank(hospital, post)
    if of_posts.posts is None:
        return rank
    doctor, listed = of_posts.posts.owner[post], written.listed_rank[hospital]
    if doctor in listed:
        return listed[doctor] + 1
    return rank - len(of_posts.listed_rank[hospital]) + len(listed)
