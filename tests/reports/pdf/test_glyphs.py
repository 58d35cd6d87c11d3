from bot.language import Words
from bot.reports.pdf.charts import sheet_of, trend_of
from bot.reports.pdf.rendering import picture_of
from tests.reports.forms import enrolled, store
from tests.reports.pdf.test_record import has, pdf

WARNING = "stands for a character that cannot be printed"


def test_the_pdf_gives_a_character_that_no_font_has_by_its_number(ward):
    page = pdf(enrolled(ward, name="王\U0002bc21\ue863 Łukasz"))[0]
    assert has(page, "王[U+2BC21][U+E863] Łukasz", WARNING)


def test_a_chart_does_the_same(ward):
    store(enrolled(ward), "pain", {"pain": "3"})
    _ = Words("en")
    trend = trend_of(ward.results(), "pain_score", _, ward.settings.zone)
    one, other = (
        picture_of(sheet_of([trend], _, heading=name), "png")
        for name in ("王\U0002bc21", "王\ue863")
    )
    assert one != other  # two empty boxes would be alike
