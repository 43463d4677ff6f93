"""A briefing as one HTML file, with no script and nothing to fetch."""

import base64
import json
from importlib.resources import files

import jinja2

from fertsim.briefing.document import Briefing
from fertsim.briefing.export import svg
from fertsim.briefing.words import width

# Beyond so many letters, the summary's table and assumptions would not fit on its sheet.
_ROOM_IN_SUMMARY = 2_000


def export(briefing: Briefing) -> bytes:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string(
        files(__package__).joinpath("briefing.html").read_text(encoding="utf-8")
    )
    return template.render(
        briefing=briefing,
        crowded=sum(width(str(each)) for each in briefing.summary.all_paragraphs) > _ROOM_IN_SUMMARY,
        drawing=svg.drawing,
        legend=svg.legend,
        scenario_line=json.dumps(json.loads(briefing.scenario_file), ensure_ascii=False),
        scenario_base64=base64.b64encode(briefing.scenario_file.encode()).decode(),
    ).encode()
