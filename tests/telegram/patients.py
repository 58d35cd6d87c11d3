"""Patients who answer by themselves."""

import random


class Patient:
    """Taps every message that has buttons, a second copy too, until the interview is over."""

    def __init__(self, phone, seed, thinks=0.0):
        self.phone, self._random, self._thinks = phone, random.Random(seed), thinks
        self._pace = random.Random(seed)  # apart, so that a message shown twice changes no answer
        self.chosen = {}  # by screen, the label and the data that were tapped
        self.answers = []  # those of them that answer an item
        self.is_done = False
        phone.on_shown = self._read

    def start(self):
        self.phone.type(f"/start {self.phone.invitation}")
        return self

    def _read(self, shown):
        self.is_done |= "send /start" in shown.text
        if shown.buttons and not self.is_done:
            screen = shown.buttons[0][1].split(":")[1]
            if screen not in self.chosen:
                self.chosen[screen] = self._random.choice(shown.answers or shown.buttons[:1])
                self.answers += [self.chosen[screen]] if shown.answers else []
            delay = self._pace.uniform(0, 2 * self._thinks)
            self.phone.telegram.loop.call_later(delay, self._tap, shown, self.chosen[screen][1])

    def _tap(self, shown, data):
        if not self.is_done:
            self.phone.press(shown, data)
