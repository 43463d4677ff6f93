"""The words by which titles and headings say what a table holds, in the languages of the larger offices.

A table in any other language is still read: by its years, its ages and the size of its values.
"""

import re
import unicodedata
from enum import IntFlag, auto
from functools import cache, lru_cache

LONGEST_LABEL = 400


class Word(IntFlag):
    TFR = auto()
    ADJUSTED = auto()
    FERTILITY = auto()
    RATE = auto()
    MEAN_AGE = auto()
    BIRTHS = auto()
    COUNT = auto()
    WOMEN = auto()
    MEN = auto()
    POPULATION = auto()
    TABLE_BIRTHS = auto()
    CONDITIONAL = auto()
    OTHER_EVENT = auto()
    OTHER_MEASURE = auto()
    PER_WOMAN = auto()
    PER_100 = auto()
    PER_1000 = auto()
    PER_10000 = auto()
    PER_100000 = auto()
    THOUSANDS = auto()
    YEAR = auto()
    COHORT = auto()
    AGE = auto()
    AGE_REACHED = auto()
    ORDER = auto()
    PLACE = auto()
    CODE = auto()
    FLAG = auto()
    TOTAL = auto()
    UNKNOWN = auto()
    NOTE = auto()


DIVISORS = {
    Word.PER_WOMAN: 1,
    Word.PER_100: 100,
    Word.PER_1000: 1000,
    Word.PER_10000: 10_000,
    Word.PER_100000: 100_000,
}
PER_MANY = Word.PER_100 | Word.PER_1000 | Word.PER_10000 | Word.PER_100000
UNITS = Word.PER_WOMAN | PER_MANY | Word.THOUSANDS
UNIT_NUMBER = r"(?<![\d.,])(?:1|10|100)[ ,.']?000(?!\d)"

_PATTERNS = {
    Word.TFR: r"\b(adj|pa|c)?tfr|\bccf|\btotferrt|(total|completed) (\w+ )?fertility|fertility rates?,? \(?total"
    r"|children per woman|合計(特殊)?出生率|합계출산율|总和生育率|總生育率|zusammengefasste|kinder je frau"
    r"|conjoncturel|\b(icf|isf)\b|synthetique de fec|coyuntural|sintetico de fec|global de fec|fecondita totale"
    r"|fecundidade total|hijos por mujer|figli per donna|uhrnna plodnost|dzietnosci|суммарный коэф"
    r"|summerad frukt|samlet (frukt|fert)|kokonaishedelm|totaal vruchtbaar|teljes termek|toplam dogurg",
    Word.ADJUSTED: r"\badj ?tfr|tempo.?adjusted|bongaarts",
    Word.FERTILITY: r"fertilit|\basfr|\bfrate|\bfx\b|fecondit|fecundid|fruchtbar|geburtenziffer|plodnos|vruchtbaar"
    r"|fruktsam|fruktbar|hedelmallis|termekenys|dogurganl|출산율|生育率|年齢(階級)?別出生率",
    Word.RATE: r"\brates?\b|\btaux\b|\btasas?\b|\btaxas?\b|\btass[oi]\b|ziffer|\bmir[ay]\b|коэффициент|率|율",
    Word.MEAN_AGE: r"\bma[bc](\d|\b)|(mean|average) ?age|age moyen|edad media|eta media|idade media"
    r"|durchschnitt\w* ?alter|prumerny vek|средний возраст|平均.{0,4}年齢|평균.{0,4}연령|\bagemoth",
    Word.BIRTHS: r"births|live.?b(irth|orn)|^birth( counts?)?$|^b\dp?$|geburten\b|geborene|naissances|nacimientos"
    r"|nacidos|nascimentos|nascidos|\bnati\b|narozen[iy]\b|urodzenia|\bfodda|\bfodte|родивш|出生数|出生數|출생아",
    Word.COUNT: r"\b(numbers?|counts?|anzahl|nombre|numero|pocet)\b|実数",
    Word.WOMEN: r"\bwomen\b|\bfemales?\b|exposure|person.years|frauen|weiblich|femmes|mujeres|mulheres|\bdonne\b"
    r"|\bzeny?\b|kobiet|kvinn|женщин|女|여자|여성|^f$",
    Word.MEN: r"\bmen\b|\bmales?\b|fathers?\b|both sexes|manner|mannlich|hommes|hombres|\bmuzi\b|男|父|남자|^m$",
    Word.POPULATION: r"\bpop(ulation)?\b|bevolkerung|poblacion|populacao"
    r"|popolazione|人口(?!千|動態|統計|問題)|인구(?!동| ?1? ?천 ?명 ?당)",
    Word.TABLE_BIRTHS: r"^b\d+p?x$",
    Word.CONDITIONAL: r"^m\d+p?x$",
    Word.OTHER_EVENT: r"death|mortalit|marriage|nuptial|divorce|abortion|migra|employ|labou?r force|life expect"
    r"|still.?b|concepti|pregnanc|sterbe|gestorben|eheschl|heirat|\bdeces|mariage|avortement|defuncion|matrimoni"
    r"|abort[oi]|snat[ke]|potrat|zemrel|umrtnost|смертн|брак|аборт|死亡|死産|婚姻|初婚|離婚|中絶|사망|혼인|이혼",
    Word.OTHER_MEASURE: r"crude|general fertility|\b(cbr|gfr|nrr|grr|pasfr|cpfr|ccfr)|reproduction|sex ratio|cumul"
    r"|kumul|percent|per cent\b|%|\bshares?\b|distribution|standard (dev|err)|\bsd ?mab|confidence|\b(lower|upper)\b"
    r"|\bchange\b|growth|median|(?<!pre)(?<!pre-)marital (fert|birth)"
    r"|^fathers?$|^(?!.*mother).*(age of (the )?father|fertility rates?\W+(of |for )?fathers)|000 men\b"
    r"|married women|male fertility\b(?<!female fertility)"
    r"|\b(tfr|mab|ccf)40|^(w|q|l|sb)\d+p?x$|^chix$|progression|wanted|有配偶|性比|累積|割合|構成比|粗出生|조출생",
    Word.PER_WOMAN: r"(per|par|por|je|pro|na) (one |1 |jednu )?(woman|femme|mujer|mulher|donna|frau|zenu)\b",
    Word.PER_1000: r"(?<![\d.,])1[ ,.']?000(?![ ,.]?\d)|(per|por|pour|je|pro|na) (thousand|mille?|mil|tausend|tisic)\b"
    r"|promil|‰|千対|千人(当|あ)|천 ?명 ?당|千分",
    Word.PER_10000: r"(?<![\d.,])10[ ,.']?000(?![ ,.]?\d)|per ten thousand|‱|(?<![\d十])1?万対|(?<![\d십])만 ?명 ?당",
    Word.PER_100: r"\b(per|pour|por|je|pro|na) 100(?![ ,.']?\d)",
    Word.PER_100000: r"(?<![\d.,])100[ ,.']?000(?![ ,.]?\d)|10万",
    Word.THOUSANDS: r"thousands|in tausend|in 1[ ,.]?000|milliers|\bmiles\b|\b000s|千人(?!当|あ)|1,?000人(?!当|あ)",
    Word.YEAR: r"^(calendar |reference )?(years?|yr)\b|\b(period[eo]?|time|date)\b|\b(kalender)?jahr\b|annee|\banno\b"
    r"|^(ano|ar|ev|yil)$|\b(rok|jaar|vuosi|год)\b|年次|年度|西暦|^年$|연도|년도|시점|年份",
    Word.COHORT: r"[ck]ohort|coorte|generation|generace|generacion|year of birth|birth ?year|born in|jahrgang"
    r"|geburtsjahr|annee de naissance|ano de nacimiento|rok narozeni"
    r"|когорт|コーホート|コホート|生まれ年|出生年(?!齢)|코호트",
    Word.AGE: r"\bage(s|d|grp|group)?\b|^x$|^ardy$|alter|\bedad|idade\b|\beta\b|\bvek|\bwiek|leeftijd|\balder|\bika\b"
    r"|\byas\b|возраст|年齢|年齡|年龄|연령|나이",
    Word.AGE_REACHED: r"\bardy\b|age reached|^reach$|age atteint|geburtsjahrmethode",
    Word.ORDER: r"\border|\bord brth|parity|\brang\b|\borden\b|\bordem\b|\bordine\b|poradi|geburtenfolge|順位|순위",
    Word.PLACE: r"countr|\bgeo|entity|location|\bregion|\b(ref )?area\b"
    r"|\biso ?\d?\b|^code$|\b(land|pays|pais|paese|zeme"
    r"|kraj|state|province|prefecture|territory|nation|страна)\b|都道府県|地域|^国名?$|국가|시도|지역",
    Word.CODE: r"\bcode\b|id$|^(index|no\.?|#|sortorder)$|コード",
    Word.FLAG: r"flag|(obs\w*|conf\w*) status|^status$|\b(foot)?notes?\b"
    r"|comment|remark|symbol|^source|last update|備考",
    Word.TOTAL: r"^(total\w*|all( \w+){0,2}|both sexes|sum|t|insgesamt|gesamt|zusammen|ensemble|celkem|ogolem|razem"
    r"|totaal|yhteensa|всего|итого|総数|合計|総計|計|全国|계|합계|전체|전국)$",
    Word.UNKNOWN: r"^unk$|unknown|not stated|unspecified|unbekannt|inconnu|no consta|desconocid|nezjist|不詳|미상",
    Word.NOTE: r"^(sources?|notes?|quelle|fuente|fonte|zdroj"
    r"|suggested citation)\b|^(注|資料|出典|出所|자료|주 ?[:)]|\*|\d\))",
}

_RAISED = r"[⁰¹²³⁴-⁹⁽⁾ᵃ-ᶻ†‡\u200b-\u200f\u2060\ufeff\u00ad]"
_NOTE_MARK = r"(?<=\S) ?[\[(][Nn]otes? \d[\d ,and]{0,20}[\])]"


def fold(text: str) -> str:
    """Text without case, accents, footnote marks, full-width forms or the spaces put inside CJK words."""
    text = text[:LONGEST_LABEL]
    if not text.isascii():
        text = unicodedata.normalize("NFKD", re.sub(_RAISED, "", text))
        text = re.sub(r"(?<=[\x00-\u024f])[\u0300-\u036f]+", "", text)
        text = unicodedata.normalize("NFC", text).replace("’", "'")
        text = re.sub(r"(?<=[\u3040-\ud7af])\s+(?=[\u3040-\ud7af])", "", re.sub("[‐-―−〜~]", "-", text))
    text = re.sub(_NOTE_MARK, "", text) if "ote" in text else text
    return " ".join(text.casefold().replace("_", " ").split())


@cache
def _compiled() -> list[tuple[int, re.Pattern[str]]]:
    return [(word.value, re.compile(pattern)) for word, pattern in _PATTERNS.items()]


@lru_cache(maxsize=4096)
def _words_in(folded: str) -> Word:
    return Word(sum(word for word, pattern in _compiled() if pattern.search(folded)))


def words_in(text: str) -> Word:
    return _words_in(fold(text))
