"""plotly.js, from the plotly package, set to load only the kinds of trace that fertsim draws."""

import gzip
import re
from functools import cache
from importlib.resources import files

# Scatter is part of its core.
TRACES = ("bar", "heatmap")
_ALL_TRACES = re.compile(rb"\.register\(\[(?:[\w$]+\(\),){30,}[\w$]+\(\)\]\)")
_MODULE = re.compile(rb"var ([\w$]+)=[\w$]+\(\([\w$]+,[\w$]+\)=>\{")
_LONGEST_MODULE = 2_000


def with_few_traces(script: bytes) -> bytes:
    """Its modules run only when called, and those for maps and 3D take most of its time to start.

    A script that is not built as expected is left whole.
    """
    calls = []
    for trace in TRACES:
        named_at = script.find(b'moduleType:"trace",name:"%b"' % trace.encode())
        modules = _MODULE.findall(script, named_at - _LONGEST_MODULE, named_at)
        if named_at < 0 or not modules:
            return script
        calls.append(modules[-1] + b"()")
    return _ALL_TRACES.sub(b".register([%b])" % b",".join(calls), script, count=1)


@cache
def compressed_script() -> bytes:
    """Compressed once, not for each of thirty phones."""
    script = files("plotly").joinpath("package_data/plotly.min.js").read_bytes()
    return gzip.compress(with_few_traces(script), compresslevel=2)
