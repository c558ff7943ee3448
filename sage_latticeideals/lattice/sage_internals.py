"""Every use of Sage's private parts. Each assumption about them has a test."""

from typing import Any


def set_show_options(picture: Any, options: dict[str, Any]) -> None:
    """
    Replace the options with which a graphics object is shown or saved.

    Sage has public setters for a few of them, but none for ``figsize``, ``frame`` or ``ticks``.
    """
    picture._set_extra_kwds(options)
