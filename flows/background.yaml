id: background
version: 1
title: {en: Background, zh: 基本情况}
name: {en: Background, zh: 基本情况}
intro:
  en: Seven short questions about you, asked only once. Skip any that you would rather not answer.
  zh: 下面七个小问题，想了解您的基本情况，只问这一次。不想回答的都可以跳过。
  caregiver:
    en: Seven short questions about the patient, asked only once. Any of them can be skipped.
    zh: 下面七个小问题，想了解患者的基本情况，只问这一次。不想回答的都可以跳过。
recall_days: 30
minutes: 2
once: true
respondents: [patient, caregiver, clinician]
source: The seven sociodemographic items of a bilingual stroke questionnaire set.
rights: Everyday questions in our own words; no restriction is known.
items:
  - id: background_age
    kind: number
    min: 0
    max: 120
    unit: years
    name: {en: Age, zh: 年龄}
    ask:
      en: "**How old** are you, in years?"
      zh: 您今年**多少岁**？
      caregiver:
        en: "**How old** is the patient, in years?"
        zh: 患者今年**多少岁**？
    help:
      en: Type the age at the last birthday as a whole number, such as 68. This question can be skipped.
      zh: 请输入周岁，用整数，比如 68。不想回答可以跳过。
  - id: background_gender
    name: {en: Gender, zh: 性别}
    ask:
      en: What is your **gender**?
      zh: 您的**性别**是？
      caregiver:
        en: What is the patient's **gender**?
        zh: 患者的**性别**是？
    help:
      en: If neither answer fits, this question can be skipped.
      zh: 如果两项都不合适，或者不想回答，可以跳过。
    lettered: true
    options:
      - {value: 1, code: male, label: {en: Male, zh: 男}}
      - {value: 2, code: female, label: {en: Female, zh: 女}}
  - id: background_income
    name: {en: Monthly income, zh: 月收入}
    ask:
      en: About how much is your **income each month**, in yuan (CNY)?
      zh: 您**每月的收入**大约是多少元（人民币）？
      caregiver:
        en: About how much is the patient's **income each month**, in yuan (CNY)?
        zh: 患者**每月的收入**大约是多少元（人民币）？
    help:
      en: Count wages, pension and any other regular money. Exactly 1,000 or 3,000 belongs in the middle answer. This question can be skipped.
      zh: 工资、退休金和其他固定收入都算。正好 1000 元或 3000 元，请选中间一项。不想回答可以跳过。
    lettered: true
    options:
      - {value: 1, code: under_1000, label: {en: "Under 1,000 yuan", zh: 不到 1000 元}}
      - {value: 2, code: 1000_to_3000, label: {en: "1,000 to 3,000 yuan", zh: 1000 到 3000 元}, also: [1000-3000]}
      - {value: 3, code: over_3000, label: {en: "Over 3,000 yuan", zh: 超过 3000 元}}
  - id: background_education
    name: {en: Education, zh: 教育程度}
    ask:
      en: What is your highest level of **education**?
      zh: 您的**最高学历**是？
      caregiver:
        en: What is the patient's highest level of **education**?
        zh: 患者的**最高学历**是？
    help:
      en: A diploma is college study below a bachelor's degree. If no answer fits, this question can be skipped.
      zh: 请选最接近的一项。如果没上过学，或者不想回答，可以跳过。
    lettered: true
    options:
      - {value: 1, code: primary, label: {en: Primary school, zh: 小学}}
      - {value: 2, code: junior_high, label: {en: Junior high school, zh: 初中}}
      - {value: 3, code: high_school, label: {en: High school, zh: 高中}}
      - {value: 4, code: diploma, label: {en: Diploma, zh: 大专}}
      - {value: 5, code: bachelor_or_above, label: {en: Bachelor and above, zh: 本科及以上}}
  - id: background_marital
    name: {en: Marital status, zh: 婚姻状况}
    ask:
      en: What is your **marital status**?
      zh: 您目前的**婚姻状况**是？
      caregiver:
        en: What is the patient's **marital status**?
        zh: 患者目前的**婚姻状况**是？
    help:
      en: Choose what is true today. Living with a partner goes with married. This question can be skipped.
      zh: 请按现在的情况选。和伴侣一起生活的，与已婚选同一项。不想回答可以跳过。
    lettered: true
    options:
      - {value: 1, code: unmarried, label: {en: Unmarried, zh: 未婚}}
      - {value: 2, code: married, label: {en: Married or cohabiting, zh: 已婚或同居}, also: [Married, Cohabiting, Married/Cohabiting, 已婚, 同居, 已婚/同居]}
      - {value: 3, code: divorced, label: {en: Divorced, zh: 离异}}
      - {value: 4, code: widowed, label: {en: Widowed, zh: 丧偶}}
  - id: background_occupation
    name: {en: Work status, zh: 职业状况}
    ask:
      en: What is your **work situation**?
      zh: 您目前的**工作情况**是？
      caregiver:
        en: What is the patient's **work situation**?
        zh: 患者目前的**工作情况**是？
    help:
      en: Sick leave from a job counts as employed. This question can be skipped.
      zh: 有工作、正在休病假的，算在职。不想回答可以跳过。
    lettered: true
    options:
      - {value: 1, code: unemployed, label: {en: Unemployed, zh: 失业}}
      - {value: 2, code: employed, label: {en: Employed, zh: 在职}}
      - {value: 3, code: retired, label: {en: Retired, zh: 退休}}
  - id: background_living
    name: {en: Living situation, zh: 居住情况}
    ask:
      en: "**Who** do you **live with**?"
      zh: 您现在**和谁一起住**？
      caregiver:
        en: "**Who** does the patient **live with**?"
        zh: 患者现在**和谁一起住**？
    help:
      en: Think of the usual home, not a stay in hospital. Choose the closest answer. This question can be skipped.
      zh: 请按平时在家的情况选最接近的一项，住院期间不算。不想回答可以跳过。
    lettered: true
    options:
      - {value: 1, code: with_partner, label: {en: With a spouse or partner, zh: 夫妻同住}, also: [Couple living together]}
      - {value: 2, code: with_children, label: {en: With children, zh: 与子女同住}, also: [Living with children]}
      - {value: 3, code: alone, label: {en: Alone, zh: 独居}, also: [Living alone]}
      - {value: 4, code: other, label: {en: Other, zh: 其他}, also: [Others]}
