id: three_months
title: {en: Three months after the stroke, zh: 卒中后三个月随访}
counts_from: stroke
steps:
  - flows: [mrs, home]
    at: [90d]
    window: {before: 15d, after: 15d}
