id: stroke
title: {en: Six months after discharge, zh: 出院后六个月随访}
steps:
  - flows: [checkin]
    every: 1w
    until: 1m
  - flows: [full]
    at: [1m, 3m, 6m]
