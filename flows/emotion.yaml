id: emotion
version: 1
title: {en: Mood, zh: 情绪}
name: {en: Mood, zh: 情绪}
intro:
  en: One question about mood.
  zh: 下面问问情绪，只有一题。
recall: {en: Over the last 2 days, zh: 最近两天}
recall_days: 2
minutes: 1
better: lower
not_assessed: true
source: ICF Clinical Functioning Assessment Manual (ICF-RS-17), category b152.
rights: ICF is the copyright of the World Health Organization.
items:
  - id: emotion
    kind: rating
    icf: b152
    name: {en: Mood problems, zh: 情绪问题, clinician: {en: Mood, zh: 情绪}}
    ask:
      en: How much of a **problem** have your **mood and emotions** been in daily life or work?
      zh: 在生活或工作中，您的**情绪问题**有多严重？
      caregiver:
        en: How much of a **problem** have the patient's **mood and emotions** been in daily life or work?
        zh: 在生活或工作中，患者的**情绪问题**有多严重？
    low: {en: No problem, zh: 没有问题}
    high: {en: Worst possible problem, zh: 问题严重到极点}
    help:
      en: "Count feelings that are hard to control or do not fit the moment: sadness, worry, mood swings, outbursts, harsh or muddled words, hitting out, or going very quiet. The bigger the problem, the higher the number."
      zh: 情绪控制不住或不合场合，都算，比如难过、焦虑、忽好忽坏、发脾气、说话伤人或语无伦次、动手，或者特别沉默。问题越大，分数越高。
scores:
  - id: emotion_score
    name: {en: Rating, zh: 评分}
    rule: sum
    band_id: emotion_band
    bands:
      - {id: none, at_least: 0, label: {en: none, zh: 无}}
      - {id: mild, at_least: 1, label: {en: mild, zh: 轻度}}
      - {id: moderate, at_least: 4, label: {en: moderate, zh: 中度}}
      - {id: severe, at_least: 7, label: {en: severe, zh: 重度}}
      - {id: complete, at_least: 10, label: {en: complete impairment, zh: 完全障碍}}
