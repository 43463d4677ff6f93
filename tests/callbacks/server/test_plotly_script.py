from fertsim_web.callbacks.server.plotly_script import TRACES, with_few_traces


def test_the_page_loads_the_traces_that_are_drawn_and_no_others(visit):
    visit.open("/lessons/glossary")
    loaded = visit.page.evaluate("Object.keys(Plotly.PlotSchema.get().traces)")
    assert sorted(loaded) == sorted(["scatter", *TRACES])


def test_a_script_of_another_build_is_left_whole():
    script = b"Plotly.register([" + b"trace()," * 40 + b"last()]);"
    assert with_few_traces(script) == script
