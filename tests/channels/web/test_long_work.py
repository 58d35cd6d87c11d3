import threading

from bot.channels.web import long_work


def test_an_export_that_finds_no_free_thread_says_that_the_server_is_busy(console, monkeypatch):
    monkeypatch.setattr(long_work, "_WAIT_SECONDS", 0.01)
    may_end = threading.Event()
    for _thread in range(4):
        long_work._THREADS.submit(may_end.wait, 60)
    try:
        page = console.open("/console/patients/1/pdf")
    finally:
        may_end.set()
    assert page.status == 503
    assert "server is busy" in page.text
