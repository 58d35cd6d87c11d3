from bot.store.records import Alert


def test_an_alert_is_not_closed_from_a_page_that_lacks_its_latest_words(ward, phone, console):
    phone.type("I want to kill myself")
    console.open("/console/alerts/1")
    phone.type("I will kill myself tonight")
    page = console.press("Close the alert", note="Will ring next week")
    assert "something new" in page.text
    assert "tonight" in page.text
    assert ward.rows(Alert)[0].repeat_at
    console.press("Close the alert", note="Sent an ambulance")
    assert ward.rows(Alert)[0].closing_note == "Sent an ambulance"
