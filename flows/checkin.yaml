id: checkin
title: {en: Quick check-in, zh: 简短随访}
flows: [sleep, pain, emotion]
