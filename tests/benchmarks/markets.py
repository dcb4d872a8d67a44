"""The benchmark markets: hospitals differ in popularity, and the unpopular ones share regions."""

from dataclasses import dataclass
from itertools import accumulate
from random import Random


@dataclass(frozen=True)
class Recipe:
    doctors: int
    hospitals: int
    list_length: int
    regions: int = 0
    overlapping: bool = False
    unlisted: str | None = None


RECIPES = {
    "class": Recipe(1_000, 50, 50),
    "city": Recipe(10_000, 200, 200),
    "plain": Recipe(40_000, 5_000, 12, unlisted="unacceptable"),
    "district": Recipe(2_000, 100, 100, 10),
    "overlap": Recipe(2_000, 100, 100, 30, overlapping=True),
    "national": Recipe(40_000, 5_000, 12, 80, unlisted="last"),
    "optional": Recipe(40_000, 5_000, 12, 80, unlisted="unacceptable"),
    "tenfold": Recipe(400_000, 50_000, 12, 800, unlisted="last"),
    "cohort": Recipe(600, 200, 8, unlisted="unacceptable"),
    "term": Recipe(1_000, 80, 12, unlisted="unacceptable"),
    "week": Recipe(300, 20, 8, unlisted="unacceptable"),
}


def names(prefix, number):
    return [f"{prefix}{n}" for n in range(1, number + 1)]


def _doctor_lists(recipe, hospitals, rng):
    """The first hospital is twenty times as popular as the last."""
    popularity = [0.05 ** (place / recipe.hospitals) for place in range(recipe.hospitals)]
    running = list(accumulate(popularity))
    for _ in range(recipe.doctors):
        if recipe.list_length == recipe.hospitals:
            arrival = dict(zip(hospitals, map(rng.expovariate, popularity), strict=True))
            yield sorted(hospitals, key=arrival.get)
            continue
        drawn = []
        while len(set(drawn)) < recipe.list_length:
            drawn += rng.choices(hospitals, cum_weights=running, k=recipe.list_length)
        yield list(dict.fromkeys(drawn))[: recipe.list_length]


def standard(recipe, seed=0):
    rng, hospitals = Random(seed), names("h", recipe.hospitals)
    lists = dict(
        zip(names("d", recipe.doctors), _doctor_lists(recipe, hospitals, rng), strict=True)
    )
    merit = {doctor: rng.random() for doctor in lists}
    even = recipe.doctors // recipe.hospitals
    specs = {hospital: {"capacity": even * 3 // 2, "ranking": []} for hospital in hospitals}
    for doctor, listed in lists.items():
        for hospital in listed:
            specs[hospital]["ranking"].append(doctor)
    for spec in specs.values():
        spec["ranking"].sort(key=lambda doctor: merit[doctor] + rng.random())
    market = {"unlisted": recipe.unlisted} if recipe.unlisted else {}
    market |= {"doctors": lists, "hospitals": specs}
    if recipe.overlapping:
        groups = [rng.sample(hospitals[recipe.hospitals // 3 :], 8) for _ in range(recipe.regions)]
    elif recipe.regions:
        size = recipe.hospitals // recipe.regions
        groups = [hospitals[start : start + size] for start in range(0, recipe.hospitals, size)]
        for spec in specs.values():
            spec["floor"] = min(even, len(spec["ranking"])) // 4
    else:
        return market
    floors = [{"hospitals": group, "floor": len(group) * even * 3 // 4} for group in groups]
    return market | {"regions": dict(zip(names("r", len(floors)), floors, strict=True))}


def short(market):
    lists = {doctor: listed[:12] for doctor, listed in market["doctors"].items()}
    return market | {"doctors": lists, "unlisted": "unacceptable"}


def crossed(market):
    """Twenty specialties that run across the regions."""
    hospitals = list(market["hospitals"])
    groups = (hospitals[start::20] for start in range(20))
    floors = [{"hospitals": group, "floor": len(group) * 15 // 2} for group in groups]
    return market | {"regions": market["regions"] | dict(zip(names("s", 20), floors, strict=True))}


def _each(market, section, more):
    return market | {section: {name: spec | more(spec) for name, spec in market[section].items()}}


def capped(market):
    return _each(market, "regions", lambda region: {"ceiling": 9 * len(region["hospitals"])})


def _with_a_fifth(market, name, rule):
    """The market in which a fifth of the doctors have a type, with this rule at each hospital."""
    rng = Random(0)
    market = market | {"types": {name: [d for d in market["doctors"] if rng.random() < 0.2]}}
    return _each(market, "hospitals", lambda _: {"types": {name: dict(rule)}})


def typed(market):
    return _with_a_fifth(market, "senior", {"floor": 1})


def reserved(market):
    return _with_a_fifth(market, "local", {"reserve": 2})


def stretched(market):
    """Soft floors that ask for nine doctors on average, where an even share is eight."""
    rng = Random(0)
    return _each(market, "hospitals", lambda _: {"floor": rng.randint(6, 12), "soft": True})


def subjects(market):
    teachers = Random(0).sample(list(market["doctors"]), 500)
    market = market | {"types": {"maths": teachers[:300], "physics": teachers[300:]}}
    floors = {"maths": {"floor": 25}, "physics": {"floor": 15}}
    return _each(market, "regions", lambda _: {"types": floors})


def projects(market):
    offered = list(market["hospitals"])
    supervisors = [{"hospitals": offered[start::50], "ceiling": 14} for start in range(50)]
    return market | {
        "hospitals": {name: {"capacity": 5, "floor": 3, "may_close": True} for name in offered},
        "regions": dict(zip(names("t", 50), supervisors, strict=True)),
    }


def teams(market):
    """Sixty pairs and twenty trios stay together. Each team has its first member's list."""
    drawn = Random(0).sample(list(market["doctors"]), 180)
    pairs = [drawn[start : start + 2] for start in range(0, 120, 2)]
    trios = [drawn[start : start + 3] for start in range(120, 180, 3)]
    lists = market["doctors"]
    shared = {member: list(lists[team[0]]) for team in pairs + trios for member in team}
    return market | {"doctors": lists | shared, "together": pairs + trios}


def loaded(market):
    """Three posts each, at hospitals with floors."""

    def limits(spec):
        return {"capacity": 50, "floor": min(25, len(spec["ranking"]) // 2)}

    return _each(market, "hospitals", limits) | {"posts": 3}


def _one_each(groups):
    """Regions in each of which a doctor may hold one post."""
    return {name: {"hospitals": group, "per_doctor": 1} for name, group in groups.items()}


def electives(market):
    """Two to four sections each, of which no two share a time slot or a course."""
    rng, sections = Random(0), list(market["hospitals"])
    slots = {name: sections[start::9] for start, name in enumerate(names("slot", 9))}
    courses = {name: sections[2 * n : 2 * n + 2] for n, name in enumerate(names("course", 40))}
    return market | {
        "posts": {doctor: rng.randint(2, 4) for doctor in market["doctors"]},
        "hospitals": {name: {"capacity": 45, "floor": 12} for name in sections},
        "regions": _one_each(slots | courses),
    }


def camp(market):
    """The lists name activities. Each is offered on four days, and a sitting may be cancelled."""
    activities, days = list(market["hospitals"]), ("mon", "tue", "wed", "thu")
    by_activity = {activity: [f"{activity}-{day}" for day in days] for activity in activities}
    by_day = {day: [f"{activity}-{day}" for activity in activities] for day in days}
    sittings = [sitting for own in by_activity.values() for sitting in own]
    return market | {
        "posts": len(days),
        "hospitals": {name: {"capacity": 20, "floor": 8, "may_close": True} for name in sittings},
        "regions": _one_each(by_activity | by_day),
    }


VARIATIONS = {
    "short": (short, "overlap"),
    "crossed": (crossed, "national"),
    "capped": (capped, "optional"),
    "typed": (typed, "national"),
    "subjects": (subjects, "district"),
    "projects": (projects, "cohort"),
    "reserved": (reserved, "national"),
    "stretched": (stretched, "national"),
    "teams": (teams, "projects"),
    "loaded": (loaded, "term"),
    "electives": (electives, "term"),
    "camp": (camp, "week"),
}


def named(name):
    if name in RECIPES:
        return standard(RECIPES[name])
    vary, base = VARIATIONS[name]
    return vary(named(base))


def without_regions(market):
    return {key: value for key, value in market.items() if key != "regions"}


def same_list(market):
    first = next(iter(market["doctors"].values()))
    return market | {"doctors": dict.fromkeys(market["doctors"], first)}


def one_hospital(market):
    """The last hospital, which few list, has all the seats."""
    specs = {
        h: {"capacity": 0, "ranking": spec["ranking"]} for h, spec in market["hospitals"].items()
    }
    size = len(market["doctors"])
    specs[list(specs)[-1]] = {"capacity": size, "floor": size // 2}
    return without_regions(market) | {"hospitals": specs}


def every_doctor_needed(market):
    even = len(market["doctors"]) // len(market["hospitals"])
    regions = {
        r: spec | {"floor": even * len(spec["hospitals"])} for r, spec in market["regions"].items()
    }
    return market | {"regions": regions}


def deeply_nested(market):
    """Three hundred regions, each inside the next, over the least popular hospitals."""
    hospitals = list(market["hospitals"])[::-1]
    step, even = len(hospitals) // 600, len(market["doctors"]) // len(hospitals)
    sizes = range(step, 301 * step, step)
    return market | {
        "regions": {f"r{n}": {"hospitals": hospitals[:n], "floor": n * even // 2} for n in sizes}
    }


UNKIND = {
    same_list: "Everyone has the same list",
    one_hospital: "One hospital has all the seats",
    every_doctor_needed: "The floors take every doctor",
    deeply_nested: "Regions nested 300 deep",
}
