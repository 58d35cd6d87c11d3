"""The statements of every turn, compiled once and run on the driver's own cursor.

SQLAlchemy's work for each execution costs some twenty times what SQLite's does.
"""
