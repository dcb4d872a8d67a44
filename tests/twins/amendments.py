"""Following advice as a person would: by editing the market's document."""

import copy


def with_settings(document, settings):
    """A copy of the document with each dotted path set to its value. None removes the key."""
    document = copy.deepcopy(document)
    if isinstance(meaning := document.get("unlisted", "last"), str):
        document["unlisted"] = {"doctors": meaning, "hospitals": meaning}
    for path, value in settings.items():
        *parents, last = path.split(".")
        node = document
        for key in parents:
            node = node[int(key) - 1] if isinstance(node, list) else node[key]
        if value is None:
            del node[last]
        else:
            node[last] = value
    return document


def ranks(model, matching):
    """The figures that an answer gives for the matching, but for the mean."""
    lists = model.document["doctors"]
    choices = [lists[d].index(h) + 1 for d, h in matching.items() if h in lists[d]]
    unassigned = list(matching.values()).count(None)
    return {
        "by_choice": {str(choice): choices.count(choice) for choice in set(choices)},
        "outside_list": len(matching) - len(choices) - unassigned,
        "unassigned": unassigned,
    }
