id: sleep
version: 1
title: {en: Sleep, zh: 睡眠}
name: {en: Sleep, zh: 睡眠}
intro:
  en: One question about sleep.
  zh: 下面问问睡眠，只有一题。
recall: {en: Over the last 2 days, zh: 最近两天}
recall_days: 2
minutes: 1
better: lower
not_assessed: true
source: ICF Clinical Functioning Assessment Manual (ICF-RS-17), category b134.
rights: ICF is the copyright of the World Health Organization.
items:
  - id: sleep
    kind: rating
    icf: b134
    name: {en: Sleep problems, zh: 睡眠问题, clinician: {en: Sleep, zh: 睡眠}}
    ask:
      en: How much of a **problem** has your **sleep** been?
      zh: 您的**睡眠问题**有多严重？
      caregiver:
        en: How much of a **problem** has the patient's **sleep** been?
        zh: 患者的**睡眠问题**有多严重？
    low: {en: No problem, zh: 没有问题}
    high: {en: Worst possible problem, zh: 问题严重到极点}
    help:
      en: Count being slow to fall asleep, waking in the night, sleeping badly, too little or too much, and dropping off suddenly by day. Think of how much it got in the way of daily life. The worse the sleep, the higher the number.
      zh: 睡不着、夜里容易醒、睡得不好、睡得太少或太多、白天突然睡着，都算。也请想想它对生活的影响。睡得越差，分数越高。
scores:
  - id: sleep_score
    name: {en: Rating, zh: 评分}
    rule: sum
    band_id: sleep_band
    bands:
      - {id: none, at_least: 0, label: {en: none, zh: 无}}
      - {id: mild, at_least: 1, label: {en: mild, zh: 轻度}}
      - {id: moderate, at_least: 4, label: {en: moderate, zh: 中度}}
      - {id: severe, at_least: 7, label: {en: severe, zh: 重度}}
      - {id: complete, at_least: 10, label: {en: complete impairment, zh: 完全障碍}}
