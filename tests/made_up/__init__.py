"""A made-up sixth method and a made-up second edition. The product knows nothing of either."""

from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from soillab.adapters.i18n import catalogues
from soillab.workflows.engine.registry import MODULES

METHODS = {
    "loose-density": "made_up.loose_density",
    "standard-compaction-2099": "made_up.edition_2099",
}


@contextmanager
def with_catalogues(folder):
    catalogues.catalogue.cache_clear()
    with patch.object(catalogues, "FOLDERS", [*catalogues.FOLDERS, folder]):
        yield
    catalogues.catalogue.cache_clear()


@contextmanager
def installed():
    """What a contributor does by adding lines to the registry and entries to the catalogues."""
    with patch.dict(MODULES, METHODS), with_catalogues(Path(__file__).with_name("locales")):
        yield
