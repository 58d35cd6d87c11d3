emergency:
  - phrases:
      - 胸痛
