"""plotly.js, from the plotly package, cut down to the kinds of trace that fertsim draws.

The bundle is a row of modules, each a function that runs when first called. Those never called are left out.
"""

import gzip
import re
from functools import cache
from importlib.resources import files

# Scatter is part of its core.
TRACES = ("bar", "heatmap")
# The patterns below hold this build's minified names: `W` wraps a CommonJS module and `Ea` an ES module.
_KNOWN_BUILD = b"plotly.js v4.1.1\n"
_MODULE_START = re.compile(rb";(?=var [\w$]+=W\(\(?[\w$,]*\)?=>\{)")
_ES_MODULE, _CALL = b"=Ea(()=>{", b"()"
_ALL_TRACES = re.compile(rb"\.register\(\[(?:[\w$]+\(\),){30,}[\w$]+\(\)\]\)")
_LAST_NAME = re.compile(rb"[\w$]*$")


def _names_before(mark: bytes, code: bytes) -> set[bytes]:
    endings = {part[-8:] for part in code.split(mark)[:-1]}
    return {_LAST_NAME.findall(ending)[0] for ending in endings}


def _name(module: bytes) -> bytes:
    return module[len("var ") : module.index(b"=")]


def with_few_traces(script: bytes) -> bytes:
    """Maps and 3D take most of its size, and of its time to start. Another build is left whole."""
    if _KNOWN_BUILD not in script[:100]:
        return script
    head, *modules, tail = _MODULE_START.split(script)
    calls = [
        _name(next(each for each in modules if b'moduleType:"trace",name:"%b"' % trace.encode() in each))
        for trace in TRACES
    ]
    tail = _ALL_TRACES.sub(b".register([%b()])" % b"(),".join(calls), tail, count=1)
    # An ES module is kept or left out with the CommonJS module before it.
    places = {
        name: place
        for place, module in enumerate(modules)
        for name in (_name(module), *_names_before(_ES_MODULE, module))
    }
    needed: set[int] = set()
    unread = [tail]
    while unread:
        called = {places[name] for name in _names_before(_CALL, unread.pop()) & places.keys()} - needed
        needed |= called
        unread += [modules[place] for place in called]
    return b";".join([head, *(modules[place] for place in sorted(needed)), tail])


@cache
def compressed_script() -> bytes:
    """Compressed once, not for each of thirty phones."""
    script = files("plotly").joinpath("package_data/plotly.min.js").read_bytes()
    return gzip.compress(with_few_traces(script), compresslevel=2)
