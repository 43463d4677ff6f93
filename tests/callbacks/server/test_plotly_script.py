import gzip
import subprocess
import sys

from fertsim_web.callbacks.server.plotly_script import TRACES, compressed_script, with_few_traces


def test_the_page_loads_the_traces_that_are_drawn_and_no_others(visit):
    visit.open("/lessons/glossary")
    loaded = visit.page.evaluate("Object.keys(Plotly.PlotSchema.get().traces)")
    assert sorted(loaded) == sorted(["scatter", *TRACES])


def test_the_pinned_build_is_cut_down_and_keeps_its_licences():
    script = gzip.decompress(compressed_script())
    assert len(script) < 1_500_000, "a new plotly.js needs its minified names in plotly_script.py"
    assert b"Licensed under the MIT license" in script[:200]
    assert b"Bundled license information" in script


def test_a_script_of_another_build_is_left_whole():
    script = b"Plotly.register([" + b"trace()," * 40 + b"last()]);"
    assert with_few_traces(script) == script


def test_the_page_and_its_scripts_are_served_before_the_slow_libraries_load():
    code = (
        "import sys; from fertsim_web.callbacks.server.dashboard import create_app;"
        "client = create_app().server.test_client();"
        "assert client.get('/').status_code == client.get('/_fertsim/plotly.js').status_code == 200;"
        "assert not {'pandas', 'numba', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
