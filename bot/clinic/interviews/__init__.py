"""A turn of the conversation, what it stores, and what is asked next."""
