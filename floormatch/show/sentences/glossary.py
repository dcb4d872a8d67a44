"""Each mechanism and each term of art in a plain sentence, for people who aren't economists."""

from floormatch.show.sentences.words import Words, capital

OPTIMAL = ("min-rank", "greedy", "generous", "max-points")
"""The mechanisms that read lists as written, and use no hospital's ranking."""


def descriptions(words: Words) -> dict[str, str]:
    """A description of each mechanism, by its name."""
    doctor, doctors = words.doctor, words.doctor.plural
    hospital, hospitals = words.hospital, words.hospital.plural
    most = f"Places as many {doctors} as possible, and within their lists; then"
    return {
        "two-stage": (
            f"{doctor.titles} go through deferred acceptance in priority order, until all who "
            "remain are needed for the floors. Those then choose in turn, among the places that "
            "keep the floors within reach."
        ),
        "max-cutoff": "As two-stage, but deferred acceptance goes on for as long as it can.",
        "da": "Deferred acceptance for everyone. It ignores floors and ceilings.",
        "hospital-da": f"As da, but the {hospitals} make the offers.",
        "serial-dictatorship": (
            f"Each {doctor} in priority order takes the best place that keeps the rules within "
            "reach."
        ),
        "acda": "Deferred acceptance, with capacities lowered beforehand to force the floors.",
        "dqda": "As acda, but capacities are lowered only as far as proves necessary.",
        "esda": "Deferred acceptance, with a limit on the seats filled beyond the floors.",
        "msda": "Deferred acceptance in rounds, each holding back enough for the floors.",
        "plda": "Deferred acceptance in which all applications are weighed in one order.",
        "fda": f"Deferred acceptance in which {words.region.a}'s {hospitals} share its ceiling.",
        "jrmp": f"Deferred acceptance, with each {hospital} held to a fixed share of a ceiling.",
        "adaptive-da": (
            "Deferred acceptance in priority order, which makes the places so far final whenever "
            f"the rules let {hospital.a} take no more."
        ),
        "min-rank": f"{most} makes the sum of their choice numbers least.",
        "greedy": f"{most} gives the most first choices, then the most second, and so on.",
        "generous": f"{most} gives the fewest last choices, then the fewest next to last.",
        "max-points": f"{most} makes the points of their choices greatest.",
    }


def aims(words: Words, several_posts: bool = False) -> dict[str, str]:
    """What each optimal mechanism seeks, in order, as the words after `the aims are`."""
    shared = (
        f"to place as many {words.doctor.plural} as possible; to give as many as possible a place "
        "on their own lists; and"
    )
    if several_posts:
        shared = (
            f"to give as many {words.doctor.plural} as possible one place, then as many as "
            "possible two, and so on; to give as many places as possible from their own lists; and"
        )
    return {
        "min-rank": (
            f"{shared} to make the total of their choices as low as possible, counting 1 for a "
            "first choice, 2 for a second and so on"
        ),
        "greedy": f"{shared} to give the most first choices, then the most second, and so on",
        "generous": f"{shared} to give the fewest last choices, then the fewest next to last, "
        "and so on",
        "max-points": f"{shared} to give the most points in all, by what each choice is worth",
    }


APART_FROM_FIXED = "apart from places fixed in advance"
"""Narrows a claim about those who were admitted, where a fixed doctor would belie it."""
LEAVES_OUT_FIXED = "That does not apply to the places fixed in advance."
"""Follows a sentence on how places were given, where some of them were fixed."""


def sharing(words: Words, reserves: bool = False) -> dict[str, str]:
    """How the seats under a full ceiling are shared, by each mechanism that has a way."""
    hospital, hospitals, region = words.hospital, words.hospital.plural, words.region
    by_rank = (
        f"Whenever {region.a} had too many applicants, it turned down the one ranked lowest by the "
        f"{hospital} applied to, unless a minimum needed them; between equal ranks, a set order of "
        f"the {hospitals} decided."
    )
    if reserves:
        by_rank += (
            f" Places reserved for a category counted as {hospital.a} of their own, which ranks "
            "that category first."
        )
    return {
        "two-stage": by_rank,
        "max-cutoff": by_rank,
        "plda": by_rank,
        "serial-dictatorship": f"The places of {region.a} went to those whose turn came first.",
        "fda": (
            f"Each {hospital} first had its own share of its {region}'s maximum, and the "
            f"{hospitals} then took turns at the places left."
        ),
        "jrmp": f"Each {hospital} was held to its own share of its {region}'s maximum.",
        "adaptive-da": (
            f"{words.doctor.titles} applied in priority order, and whenever the rules let "
            f"{hospital.a} take no more, all places given until then became final."
        ),
    }


def unfilled(words: Words, reserves: bool = False) -> dict[str, str]:
    """Why a mechanism may refuse a seat that no rule keeps from a doctor, for each that can."""
    hospital, doctors = words.hospital, words.doctor.plural
    capped = (
        f"So that the minimums would be met, each {hospital} was held to a limit that could be "
        "below its number of places."
    )
    crossing = (
        f"The rules{' and the reserved places' if reserves else ''} of this round cut across each "
        "other, and the procedure can't then always follow every ranking."
    )
    return {
        "two-stage": crossing,
        "max-cutoff": crossing,
        "acda": capped,
        "dqda": capped,
        "esda": (
            f"So that the minimums would be met, only so many {doctors} could be placed beyond "
            f"them, and the {hospital.plural} took turns at those places."
        ),
        "msda": (
            f"So that the minimums would be met, {doctors} were placed in rounds, in priority "
            "order, and the places of each round were final."
        ),
        "plda": (
            "Applications were weighed in order of rank, and one was turned down if the minimums "
            "could not have been met with it and all those before it."
        ),
        "jrmp": sharing(words)["jrmp"],
        "adaptive-da": sharing(words)["adaptive-da"],
    }


def terms(words: Words) -> dict[str, str]:
    """The meaning of each term of art that the report uses."""
    doctor, doctors, hospital = words.doctor, words.doctor.plural, words.hospital
    return {
        "Deferred acceptance": (
            f"{doctor.titles} apply down their lists. Each {hospital} holds its best applicants "
            "so far and turns the others away, until nobody is turned away."
        ),
        "Stage, cutoff": (
            "Stage 1 is deferred acceptance, and stage 2 is choosing in turn. The cutoff is the "
            f"number of {doctors} in stage 1."
        ),
        "Floor respecting stable": (
            f"No group of {doctors} and {hospital.plural} could all do better while keeping the "
            "rules, without sending anyone else to another place. Otherwise a result is blocked."
        ),
        "Coalition, responsive preferences": (
            f"A coalition is such a group. {capital(hospital.a)} has responsive preferences if it "
            f"would always swap {doctor.a} for one whom it ranks higher, and fill an empty seat."
        ),
        "Pareto efficient": (
            f"No other result within the rules is as good for every {doctor} and {hospital}, and "
            "better for one."
        ),
        "Justified envy": f"Preferring {hospital.a} that took someone whom it ranks lower.",
        "Non-wasteful": f"No {doctor} could move up to a free seat with the rules still met.",
        "Strategy-proof": f"No {doctor} can gain by handing in an untrue list.",
    }
