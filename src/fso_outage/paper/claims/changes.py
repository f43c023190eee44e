"""How a config differs from the paper's."""

from typing import Any

from fso_outage.io.trees import Tree, describe
from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.paper.claims.verdicts import CHANGES


def _settings(config: Tree) -> Tree:
    """Each setting by its dotted name. A weather, a grid and a list are each one setting."""
    settings: Tree = {}
    for section, entries in config.items():
        # Digitised points are laid over the results, and change none of them.
        if section == "printed":
            continue
        for name, value in entries.items():
            if section in ("figures", "beyond"):
                settings |= {f"{section}.{name}.{key}": each for key, each in value.items()}
            else:
                settings[f"{section}.{name}"] = value
    return settings


def _papers(shipped: Tree) -> Tree:
    """In a checkout the shipped config is the one that a user edits, so the paper's values overrule it."""
    stated = catalogue().setups
    settings = _settings(shipped | {"link": {}, "weathers": {}})
    for name in ("link", "beam", "weathers", "fig2", "fig4", "fig5"):
        settings |= stated[name]
    return settings


def _differences(config: Tree, shipped: Tree) -> dict[str, tuple[Any, Any]]:
    """The paper's value and this config's, of each setting in which they differ; None if it is not set."""
    papers, ours = _papers(shipped), _settings(config)
    return {
        key: (papers.get(key), ours.get(key)) for key in ours | papers if papers.get(key) != ours.get(key)
    }


def _is_of_the_link(key: str) -> bool:
    """Whether a setting is of the kind that the paper states, and not an axis, a grid or a seed of ours."""
    return key.startswith(("link.", "weathers.")) or any(key in each for each in catalogue().setups.values())


def moves_the_link(config: Tree, shipped: Tree) -> bool:
    return any(map(_is_of_the_link, _differences(config, shipped)))


def rows(config: Tree, shipped: Tree) -> list[dict[str, str]]:
    """A row of the claims table for each changed setting, those of the link first."""
    differences, found = _differences(config, shipped), []
    for key in sorted(differences, key=_is_of_the_link, reverse=True):
        was, now = ("not set" if value is None else describe(value) for value in differences[key])
        found.append({"id": key, "section": CHANGES, "paper_in_brief": was, "ours_in_brief": now})
    return found
