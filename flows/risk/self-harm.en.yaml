self_harm:
  - phrases:
      - kill myself|want to die|suicid*
