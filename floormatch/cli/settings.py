"""The help for the settings of a random market, which `generate` and `simulate` share."""

from floormatch.study.settings import DEFAULTS, SHAPES

_ABOUT = {
    "doctors": "How many doctors",
    "hospitals": "How many hospitals",
    "list_length": "How many hospitals each doctor lists; 0 is all",
    "doctor_similarity": "How alike the doctors' lists are, from 0 (unrelated) to 1 (the same)",
    "hospital_similarity": "How alike the hospitals' rankings are, from 0 to 1",
    "tightness": "The floors, as a share of an even spread of the doctors; above 1 if soft",
    "shape": f"The floors' shape: {', '.join(SHAPES)}",
    "regions": "How many regions",
    "seats": "Seats for each doctor",
    "unlisted": "What a partial list means: last or unacceptable",
    "ceilings": "The regions' ceilings, from 0 (none) to 1 (an even spread of the doctors)",
    "types": "How many types of doctor; each hospital has a floor for each",
    "place": "How many to place: any or most",
    "floors": "The kind of floors: hard or soft",
    "reserve": "The share of the doctors who have first claim on that share of the seats",
    "reserves": "The kind of reserves: minimum or on-top",
}
SETTINGS_HELP = {name: f"{about} (default {DEFAULTS[name]})." for name, about in _ABOUT.items()}
