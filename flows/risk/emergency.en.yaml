emergency:
  - phrases:
      - chest pain
