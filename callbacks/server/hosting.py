"""Where the server stands: at what address, and whether it has several processes."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from fertsim.errors import InputError, shown

PUBLIC_URL_VARIABLE = "FERTSIM_PUBLIC_URL"
_PUBLIC_URL = re.compile(
    r"https?://([\w.-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?(/[a-z0-9_~-][a-z0-9._~-]*)*/?", re.IGNORECASE
)


@dataclass(frozen=True)
class Hosting:
    """`public_url` is the address that users open, behind a proxy. Several processes need a `shared_folder`."""

    public_url: str = ""
    shared_folder: Path | None = None

    @property
    def root_path(self) -> str:
        """Without its last slash, and so empty where the site is at the root."""
        return urlsplit(self.public_url).path.rstrip("/")


def public_url(given: str | None = None) -> str:
    """The address given, or else the environment's, checked and ending in a slash; empty if there is none."""
    text = (given or os.environ.get(PUBLIC_URL_VARIABLE, "")).strip()
    if text and not _PUBLIC_URL.fullmatch(text):
        raise InputError(
            f"The public URL must be like https://example.org/fertsim/, with only letters, digits and -._~ "
            f"in its path, not {shown(text)}."
        )
    return text and text.rstrip("/") + "/"
