"""What someone would write instead: PHQ-9 as a ConversationHandler, with answers in memory.

Run by the benchmark as: python -m tools.bench.baseline STAND_IN_URL TOKEN CONCURRENCY
"""

import sys

from telegram import InlineKeyboardButton, InlineKeyboardMarkup
from telegram.ext import Application, CallbackQueryHandler, CommandHandler, ConversationHandler

ASKING, ITEMS = 0, 9
OPTIONS = ("Not at all", "Several days", "More than half the days", "Nearly every day")


async def ask(update, number):
    keyboard = [
        [InlineKeyboardButton(f"{value} {label}", callback_data=f"{number}:a:{value}")]
        for value, label in enumerate(OPTIONS)
    ]
    text = f"Mood {number}/{ITEMS}\nIn the last two weeks, how often has problem {number} come up?"
    await update.effective_chat.send_message(text, reply_markup=InlineKeyboardMarkup(keyboard))
    return ASKING


async def start(update, context):
    context.user_data["answers"] = []
    return await ask(update, 1)


async def answer(update, context):
    await update.callback_query.answer()
    answers = context.user_data["answers"]
    answers.append(int(update.callback_query.data[-1]))
    if len(answers) < ITEMS:
        return await ask(update, len(answers) + 1)
    done = InlineKeyboardMarkup.from_button(InlineKeyboardButton("Close", callback_data="close"))
    await update.effective_chat.send_message(f"Your total is {sum(answers)}.", reply_markup=done)
    return ConversationHandler.END


def main(url, token, concurrency):
    builder = Application.builder().token(token)
    builder.base_url(f"{url}/bot").base_file_url(f"{url}/file/bot")
    if int(concurrency) > 1:
        builder.concurrent_updates(int(concurrency))
    application = builder.build()
    states = {ASKING: [CallbackQueryHandler(answer)]}
    application.add_handler(ConversationHandler([CommandHandler("start", start)], states, []))
    application.run_polling()


if __name__ == "__main__":
    main(*sys.argv[1:])
