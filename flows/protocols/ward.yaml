id: ward
title: {en: A stay on the ward, zh: 住院康复评定}
steps:
  - flows: [barthel, icf17]
    by: clinician
    counts_from: admission
    at: [0d]
    window: {after: 3d}
  - flows: [barthel, icf17]
    by: clinician
    at: [0d]
    window: {before: 3d, after: 3d}
  - flows: [mrs]
    counts_from: stroke
    at: [90d]
    window: {before: 15d, after: 15d}
