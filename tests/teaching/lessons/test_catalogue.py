"""A teacher's own lessons, from the folder to the command."""

from refusals import refused

from fertsim.teaching.lessons.catalogue import FOLDER_VARIABLE, catalogue, find_lesson
from fertsim_web.callbacks.server import serving

NO_VERSION = "A lesson begins with version = 1, and this has no version."


def test_own_lessons_follow_the_shipped_ones_and_a_faulty_one_spoils_nothing(own_folder):
    for name in ("bad.toml", "._mine.toml", "notes.txt"):
        (own_folder / name).write_text("")
    found = catalogue()
    assert (list(found.lessons)[5:], found.problems) == (["same-rate", "mine"], [f"bad.toml: {NO_VERSION}"])


def test_an_edit_shows_at_once_and_may_replace_a_shipped_lesson(own_folder, source):
    for title in ("First", "Again"):
        (own_folder / "porpoise.toml").write_text(source.replace("Später heiraten", title), encoding="utf-8")
        assert find_lesson("porpoise").outline.title == title


def test_a_name_is_never_taken_for_a_path(own_folder):
    with refused(
        "Unknown lesson './mine'. Did you mean 'mine'? Allowed: " + ", ".join(catalogue().lessons) + "."
    ):
        find_lesson("./mine")


def test_two_files_may_not_share_a_link(own_folder):
    (own_folder / "1-mine.toml").write_text("")
    assert catalogue().problems == ["1-mine.toml and mine.toml would have the same link. Rename one."]


def test_a_lost_folder_leaves_the_shipped_lessons(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path / "gone"))
    assert catalogue().problems == ["Cannot read the folder of lessons gone: No such file or directory."]
    assert find_lesson("porpoise").name == "porpoise"


def test_serve_takes_a_folder_and_names_its_faulty_files(cli, tmp_path, source, monkeypatch):
    offered = []
    monkeypatch.setattr(serving, "serve", lambda *_, **__: offered.extend(catalogue().lessons))
    assert (
        cli("serve", "--lessons", tmp_path).refusal
        == f"{tmp_path} holds no lesson: their names end in .toml."
    )
    (tmp_path / "mine.toml").write_text(source, encoding="utf-8")
    (tmp_path / "bad.toml").write_text("")
    assert cli("serve", "--lessons", tmp_path).err == f"fertsim: bad.toml: {NO_VERSION}\n"
    assert offered[-1] == "mine"


def test_the_command_lists_and_answers(cli, own_folder):
    assert cli("lesson", "--json").json["lessons"]["mine"] == "Später heiraten"
    steps = cli("lesson", own_folder / "mine.toml", "--women", 2000, "--json").json["steps"]
    assert [step["answer"] for step in steps] == ["B", "A"]
    assert "Answer B: Yes" in cli("lesson", "mine", "--women", 2000).out


def test_the_command_refuses_a_claim_that_fails(cli, own_folder, source):
    (own_folder / "mine.toml").write_text(source.replace("< delay.lowest_cohort", "> 5"), encoding="utf-8")
    refusal = cli("lesson", own_folder / "mine.toml", "--women", 2000).refusal
    assert refusal == "mine.toml: step 1: The run does not bear out the claim delay.low > 5."
