"""The demo's made-up clinic. `stories.populate` fills it."""
