"""WeChat: signs people in to the web chat, and sends them a sentence and a link."""
