"""Telegram, with python-telegram-bot as the client and the database as the only memory."""
