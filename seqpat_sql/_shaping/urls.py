"""Reduces a URL to its page. Any other item stays as it is."""

import re
from urllib.parse import quote, unquote

_URL = re.compile(r"(?:https?://[^/?#]*|(?=/))([^?#]*)", re.IGNORECASE)
_ROUTE = re.compile(r"#!?(/[^?#]*)")
_ID = re.compile(
    r"(?<=/)(?:[0-9]+|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=/|\Z)", re.IGNORECASE
)


def clean_url(item: str) -> str:
    """A URL's path and any route in its fragment, in one spelling, and with `:id` for ids."""
    url, route = _URL.match(item), _ROUTE.match(item, item.find("#"))
    if not url and not (route and route.start() == 0):
        return item
    path = (url[1].rstrip("/") if url else "") + (route[1] if route else "")
    if "%" in path or not path.isprintable():
        path = "/".join(map(_respelled, path.split("/")))
    return _without_ids(path)


def clean_url_path(item: str) -> str:
    """The first rule, which the datasets made with it keep: only the path, as it is spelled."""
    url = _URL.match(item)
    return _without_ids(url[1]) if url else item


def _without_ids(path: str) -> str:
    return _ID.sub(":id", path.rstrip("/")) or "/"


def _respelled(part: str) -> str:
    """Escape only what cannot be printed, or would change the URL's meaning."""
    return "".join(
        letter
        if letter.isprintable() and letter not in "%/?#"
        else quote(letter, safe="", errors="surrogateescape")
        for letter in unquote(part, errors="surrogateescape")
    )
