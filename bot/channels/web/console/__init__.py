"""The console's pages. Each module has a `router`, which `bot.channels.web.app` includes."""
