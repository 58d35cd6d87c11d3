self_harm:
  - phrases:
      - 不想活|自杀
