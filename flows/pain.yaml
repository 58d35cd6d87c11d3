id: pain
version: 1
title: {en: Pain, zh: 疼痛}
name: {en: Pain, zh: 疼痛}
intro:
  en: One question about pain.
  zh: 下面问问疼不疼，只有一题。
recall: {en: Over the last 2 days, zh: 最近两天}
recall_days: 2
minutes: 1
better: lower
not_assessed: true
source: ICF Clinical Functioning Assessment Manual (ICF-RS-17), category b280.
rights: ICF is the copyright of the World Health Organization.
items:
  - id: pain
    kind: rating
    icf: b280
    loinc: 72514-3
    name: {en: Pain, zh: 疼痛}
    ask:
      en: How bad has your **pain** been?
      zh: 您**疼**得有多厉害？
      caregiver:
        en: How bad has the patient's **pain** been?
        zh: 患者**疼**得有多厉害？
    low: {en: No pain, zh: 一点也不疼}
    high: {en: Unbearable pain, zh: 疼得无法忍受}
    legend:
      en: |
        1–3: some pain; moving and sleep are fine
        4–6: disturbs moving and sleep; daily tasks still get done
        7–9: distressing; daily tasks cannot be done
      zh: |
        1–3：有点疼，不影响活动和睡眠
        4–6：影响活动和睡眠，日常的事还能做
        7–9：很痛苦，日常的事做不了
    help:
      en: Count pain anywhere in the body, above all pain that stays even at rest. Choose one number for the two days as a whole, thinking of how much it got in the way.
      zh: 身上任何地方的疼都算，主要指安静不动时也一直有的疼。请想想它对生活的影响，给这两天选一个总的分数。
scores:
  - id: pain_score
    name: {en: Rating, zh: 评分}
    rule: sum
    loinc: 72514-3
    band_id: pain_band
    bands:
      - {id: none, at_least: 0, label: {en: none, zh: 无}}
      - {id: mild, at_least: 1, label: {en: mild, zh: 轻度}}
      - {id: moderate, at_least: 4, label: {en: moderate, zh: 中度}}
      - {id: severe, at_least: 7, label: {en: severe, zh: 重度}}
      - {id: complete, at_least: 10, label: {en: unbearable, zh: 无法忍受}}
alerts:
  - {score: pain_score, at_least: 7, label: {en: Severe pain, zh: 重度疼痛}}
