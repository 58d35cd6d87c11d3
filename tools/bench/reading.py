"""Times the reader and the risk check as text grows: `python -m tools.bench.reading`.

Time grows linearly if the last column, the time for the longest text over that for one half as
long, stays at about 2 or below.
"""

from functools import partial
from timeit import repeat

from bot.conversation.reading.expected import Choice, Expected
from bot.conversation.reading.replies import MAX_LENGTH, read_reply
from bot.conversation.risk.phrases import RiskPhrases

LONGEST_MESSAGE = 4096
RATING = Expected((Choice("0", None, ("No pain", "一点也不疼")),), numbers=range(11))

PROSE = {
    "English prose": "I walked to the shop with my daughter and my knee was stiff afterwards. ",
    "Chinese prose": "今天和女儿去了公园，走了一会儿腿有点酸，晚上睡得还可以。",
}
HOSTILE = ["7", "7 ", "七", "十 ", "a", "a-", ".", "ﷺ", "\u0301\u0323"]
FILLERS = ["um ", "?", "谢谢", "i think ", "没有"]
HALF_PHRASES = ["i want to ", "not ", "kill ", "suddenly my ", "不想", "想", "突然", "胸口"]


def milliseconds(call, text):
    return 1000 * min(repeat(partial(call, text), number=1, repeat=7))


def table(title, call, limit, units):
    lengths = [limit // 8, limit // 4, limit // 2, limit]
    print(f"\n{title}: ms at {', '.join(map(str, lengths))} characters")
    for name, unit in (PROSE | {ascii(unit): unit for unit in units}).items():
        times = [milliseconds(call, (unit * length)[:length]) for length in lengths]
        figures = "".join(f"{time:9.2f}" for time in times)
        print(f"{name:18}{figures}   x{times[-1] / times[-2]:.1f}")


def both_tiers(text):
    phrases = RiskPhrases()
    return phrases.find(text) or phrases.has_concern(text)


def main():
    read = partial(read_reply, expected=RATING)
    for reply in ("7", "嗯，我觉得七分吧", "I woke 2 times"):
        print(f"{milliseconds(read, reply):.3f} ms  {reply}")
    table("read_reply", read, MAX_LENGTH, HOSTILE + FILLERS)
    for name, text in PROSE.items():
        print(f"{milliseconds(both_tiers, text):.3f} ms  both tiers of risk, {name}")
    table("both tiers of risk", both_tiers, LONGEST_MESSAGE, HOSTILE + HALF_PHRASES)


if __name__ == "__main__":
    main()
