"""What each of a scene's curves is called."""

from fso_outage.explorer.fields import with_defaults
from fso_outage.explorer.scene import Scene
from fso_outage.link.schema import NAMES
from fso_outage.link.schema.labels import value_label


def differences(scene: Scene) -> dict[int, str]:
    """What tells each curve from the others."""
    links = {number: with_defaults(curve.fields) for number, curve in scene.curves.items()}
    given = [name for name in NAMES if any(name in curve.fields for curve in scene.curves.values())]
    varying = [name for name in given if len({link.get(name) for link in links.values()}) > 1]
    return {
        number: ", ".join(value_label(name, link[name]) for name in varying if name in link)
        for number, link in links.items()
    }


def numbered(number: int) -> str:
    return f"Pin {number}" if number else "This link"


def distinct_labels(labels: dict[int, str]) -> dict[int, str]:
    """The labels, with each curve's number before them if one is empty or repeated."""
    if all(labels.values()) and len(set(labels.values())) == len(labels):
        return labels
    return {number: ": ".join(filter(None, (numbered(number), label))) for number, label in labels.items()}


def names(scene: Scene) -> dict[int, str]:
    """Each curve's name in a file: the user's, or else what tells it from the others."""
    return distinct_labels(
        {number: scene.curves[number].name or label for number, label in differences(scene).items()}
    )
