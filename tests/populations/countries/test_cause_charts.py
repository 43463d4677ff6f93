import pytest

from fertsim.populations.countries.cause_charts import causes_chart, causes_story
from fertsim.populations.countries.causes import Attribution, Cause


def found(unions, deaths, rest):
    causes = [Cause(("abortion", "timing"), False, rest), Cause(("unions",), True, unions)]
    causes.append(Cause(("deaths",), True, deaths))
    return Attribution(1970, 2.0, 2.0 + unions + deaths + rest + 0.01, tuple(causes), 0.01, ())


@pytest.mark.parametrize(
    ("effects", "title", "story"),
    [
        (
            (-0.5, -0.1, -0.21),
            "fell by 0.8 children",
            "Changes in unions and in deaths lowered the simulated rate by 0.50 and 0.10. "
            "The other causes together lowered it by 0.21.",
        ),
        (
            (0.0, 0.01, 0.5),
            "rose by 0.5 children",
            "No cause that was measured moved the simulated rate much. The other causes together raised it by 0.50.",
        ),
        (
            (-0.4, 0.4, 0.0),
            "ended about where it began",
            "Changes in unions lowered the simulated rate by 0.40. "
            "Changes in deaths raised the simulated rate by 0.40.",
        ),
    ],
)
def test_the_words_follow_the_direction_of_each_effect(effects, title, story):
    chart = causes_chart("SWE", found(*effects))
    assert chart.title == f"Sweden: from 1970 to 2023 the simulated rate {title}"
    assert causes_story("SWE", found(*effects)).endswith(f". {story}")
    assert chart.table().iloc[:, 0].tolist() == [*effects, 0.01]
