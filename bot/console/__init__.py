"""The console's pages. Each module has a `router`, which `bot.app.web` includes."""
