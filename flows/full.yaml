id: full
title: {en: Full follow-up, zh: 完整随访}
flows: [sleep, pain, emotion, fss, phq9, ssqol, lf]
