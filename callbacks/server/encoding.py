"""Components and charts as JSON, with their links moved under the path at which a proxy shows the site."""

from typing import Any

import orjson

# Pages write these as if the site were at "/".
_LINKS = ("href", "data-carry")


def as_json(content: Any, root_path: str = "") -> str:
    def plain(value: Any) -> Any:
        if not hasattr(value, "to_plotly_json"):
            return value.tolist()
        component = value.to_plotly_json()
        for name in _LINKS:
            link = component["props"].get(name) or ""
            if link.startswith("/") and not link.startswith("//"):
                component["props"][name] = root_path + link
        return component

    return orjson.dumps(content, plain, orjson.OPT_NON_STR_KEYS | orjson.OPT_SERIALIZE_NUMPY).decode()
