from fertsim.teaching.lessons.glossary import FirstMentions, Term, glossary


def marked(mentions, text):
    pieces = list(mentions.split(text))
    assert "".join(words for words, _ in pieces) == text
    return [(words, term.name) for words, term in pieces if term]


def test_each_term_is_pointed_out_once_by_its_longest_spelling():
    mentions = FirstMentions(glossary())
    assert marked(mentions, "Cohort TFR, of cohorts; a cohort's tempo-adjusted disparity") == [
        ("Cohort TFR", "cohort TFR"),
        ("cohorts", "cohort"),
        ("tempo-adjusted", "tempo-adjusted"),
    ]
    assert marked(mentions, "A cohort, and the yearly rate or period TFR.") == [("yearly rate", "period TFR")]


def test_a_lessons_own_term_is_plain_text_and_takes_precedence():
    mentions = FirstMentions([*glossary(), Term("Cohort", "Ours."), Term("e(0)", "Life expectancy.")])
    assert marked(mentions, "A cohort's e(0)") == [("cohort", "Cohort"), ("e(0)", "e(0)")]
