id: ssqol
version: 1
title: {en: Quality of life, zh: 生活质量}
name: {en: Quality of life (SV-SS-QoL), zh: 生活质量（SV-SS-QoL）}
intro:
  en: Twelve statements about difficulties in daily life. For each, choose how much you agree. Take care with the numbers; here **1 is strongly agree** and **5 is strongly disagree**.
  zh: 下面有十二句话，说的是生活中的困难，请看看您有多同意。请留意，这一组里，**1 是强烈同意**，**5 是强烈不同意**。
  caregiver:
    en: Twelve statements about difficulties in the patient's daily life. For each, choose how well it fits. Take care with the numbers; here **1 is strongly agree** and **5 is strongly disagree**.
    zh: 下面有十二句话，说的是患者生活中的困难，请按患者的情况选出同意的程度。请留意，这一组里，**1 是强烈同意**，**5 是强烈不同意**。
recall:
  en: Think of the last week. How much do you agree?
  zh: 想想最近一周，您同意这句话吗？
  caregiver:
    en: Think of the patient's last week. Agree or disagree?
    zh: 想想患者最近一周的情况，同意这句话吗？
recall_days: 7
minutes: 4
better: higher
source: Short version of the Stroke Specific Quality of Life scale (SV-SS-QoL). Subscales from J Neurol Neurosurg Psychiatry 82:283.
rights: No licence is known for the published wording; ask its authors before using it.
shared:
  options: &agreement
    - {value: 1, label: {en: Strongly agree, zh: 强烈同意}, also: [非常同意]}
    - {value: 2, label: {en: Moderately agree, zh: 适度同意}, also: [比较同意]}
    - {value: 3, label: {en: Neither agree nor disagree, zh: 既不同意也不反对}, also: [Neutral, 中立]}
    - {value: 4, label: {en: Moderately disagree, zh: 适度不同意}, also: [比较不同意]}
    - {value: 5, label: {en: Strongly disagree, zh: 强烈不同意}, also: [非常不同意]}
items:
  - id: ssqol_1
    name: {en: Needed help to bathe, zh: 洗澡要人帮}
    ask:
      en: I needed someone's **help to bathe or shower**.
      zh: 我**洗澡要人帮忙**。
      caregiver:
        en: The patient needed someone's **help to bathe or shower**.
        zh: 患者**洗澡要人帮忙**。
    help:
      en: Agree if another person had to help with a bath or shower. Disagree if no help was needed.
      zh: 盆浴、淋浴都算。需要别人帮忙，就选同意；不用帮忙，就选不同意。
    options: *agreement
  - id: ssqol_2
    name: {en: Too many rest stops, zh: 走动常要歇}
    ask:
      en: Walking or going by wheelchair, I needed **more rest stops than I wanted**.
      zh: 走路或坐轮椅出行时，我**得停下来歇，次数比我希望的多**。
      caregiver:
        en: Walking or going by wheelchair, the patient needed **more rest stops than they wanted**.
        zh: 走路或坐轮椅出行时，患者**得停下来歇，次数比本人希望的多**。
    help:
      en: Go by the usual way of getting about. Agree if there were more stops than wished for. Disagree if there were not.
      zh: 按平时的走动方式来答。歇的次数比希望的多，就选同意；不是这样，就选不同意。
    options: *agreement
  - id: ssqol_3
    name: {en: Trouble with buttons, zh: 扣扣子费劲}
    ask:
      en: "**Doing up buttons** was hard for me."
      zh: 我**扣扣子觉得费劲**。
      caregiver:
        en: "**Doing up buttons** was hard for the patient."
        zh: 患者**扣扣子觉得费劲**。
    help:
      en: This is about using the hands and fingers. Agree if buttons were hard or impossible. Disagree if they were easy.
      zh: 这里问的是手和手指灵不灵活。扣起来费劲或扣不了，就选同意；不费劲，就选不同意。
    options: *agreement
  - id: ssqol_4
    name: {en: Had to repeat words, zh: 说话要重复}
    ask:
      en: I had to **say things again** before people understood me.
      zh: 我说的话要**再说一遍**，别人才听得懂。
      caregiver:
        en: The patient had to **say things again** before people understood.
        zh: 患者说的话要**再说一遍**，别人才听得懂。
    help:
      en: Agree if words had to be repeated to get them across. Disagree if people understood the first time.
      zh: 要重复别人才明白，就选同意；说一遍别人就懂，就选不同意。
    options: *agreement
  - id: ssqol_5
    name: {en: Trouble seeing the TV, zh: 看不清电视}
    ask:
      en: It was **hard for me to see the TV** clearly enough to enjoy a programme.
      zh: 我**看不清电视**，很难好好看一个节目。
      caregiver:
        en: It was **hard for the patient to see the TV** clearly enough to enjoy a programme.
        zh: 患者**看不清电视**，很难好好看一个节目。
    help:
      en: This is about eyesight. Agree if poor sight spoiled watching. Disagree if the picture was easy to see.
      zh: 这里问的是视力。因为看不清而看不好节目，就选同意；看得清，就选不同意。
    options: *agreement
  - id: ssqol_6
    name: {en: Trouble with housework, zh: 做家务吃力}
    ask:
      en: "**Everyday jobs at home** were hard for me."
      zh: 我**做平常的家务觉得吃力**。
      caregiver:
        en: "**Everyday jobs at home** were hard for the patient."
        zh: 患者**做平常的家务觉得吃力**。
    help:
      en: Think of tidying, cooking or washing up. Agree if such jobs were hard or impossible. Disagree if they were easy.
      zh: 想想收拾屋子、做饭、洗碗这些事。吃力或做不了，就选同意；不吃力，就选不同意。
    options: *agreement
  - id: ssqol_7
    name: {en: Trouble remembering, zh: 记事有困难}
    ask:
      en: It was **hard for me to remember** things.
      zh: 我**记事情有困难**。
      caregiver:
        en: It was **hard for the patient to remember** things.
        zh: 患者**记事情有困难**。
    help:
      en: Think of names, plans or where things were put. Agree if remembering was hard, even if it came back in the end.
      zh: 想想记人名、记安排、记东西放在哪儿。只要记起来有困难就选同意，不一定是完全记不住。
    options: *agreement
  - id: ssqol_8
    name: {en: Felt like a burden, zh: 觉得拖累家人}
    ask:
      en: I felt like a **burden** on my family.
      zh: 我感到自己**拖累了家人**。
      caregiver:
        en: The patient felt like a **burden** on the family.
        zh: 患者感到自己**拖累了家人**。
    help:
      en: This is about how you felt, whatever your family thinks. Agree if you had this feeling. Disagree if you did not.
      zh: 这里问的是您自己的感受，不是家人怎么想。有这种感觉，就选同意；没有，就选不同意。
      caregiver:
        en: This is about how the patient felt, whatever the family thinks. Agree if the patient had this feeling. Disagree if not.
        zh: 这里问的是患者自己的感受，不是家人怎么想。患者有这种感觉，就选同意；没有，就选不同意。
    options: *agreement
  - id: ssqol_9
    name: {en: Social life held back, zh: 来往受影响}
    ask:
      en: My physical health got in the way of **seeing people and joining in**.
      zh: 因为身体的原因，我**和别人来往**受了影响。
      caregiver:
        en: The patient's physical health got in the way of **seeing people and joining in**.
        zh: 因为身体的原因，患者**和别人来往**受了影响。
    help:
      en: Think of visits, outings and time with friends. Agree if the body's condition made these harder.
      zh: 想想串门、聚会、和朋友见面。如果身体情况让这些事变难了，就选同意。
    options: *agreement
  - id: ssqol_10
    name: {en: Personality changed, zh: 性格变了}
    ask:
      en: My **personality is different** from before.
      zh: 我的**性格和以前不一样了**。
      caregiver:
        en: The patient's **personality is different** from before.
        zh: 患者的**性格和以前不一样了**。
    help:
      en: "Compare with before the illness: quicker to anger, say, or more withdrawn. Agree if there is a change. Disagree if there is none."
      zh: 和生病前比一比，比如更爱发火，或者更不爱理人。有变化，就选同意；没变化，就选不同意。
    options: *agreement
  - id: ssqol_11
    name: {en: Lost heart about the future, zh: 对往后没信心}
    ask:
      en: I **lost heart** about what lies ahead for me.
      zh: 想到往后的日子，我**没有信心**。
      caregiver:
        en: The patient **lost heart** about what lies ahead.
        zh: 想到往后的日子，患者**没有信心**。
    help:
      en: Agree if thinking of the future was disheartening. Disagree if it was not.
      zh: 想到将来就泄气，就选同意；不是这样，就选不同意。
    options: *agreement
  - id: ssqol_12
    name: {en: Too tired to do things, zh: 累得做不了事}
    ask:
      en: "**Tiredness kept me** from things I wanted to do."
      zh: 我**累得做不了**想做的事。
      caregiver:
        en: "**Tiredness kept the patient** from things they wanted to do."
        zh: 患者**累得做不了**想做的事。
    help:
      en: Think of things wished for during this week. Agree if there was too little energy for them. Disagree if there was enough.
      zh: 想想这一周里想做的事。因为太累没做成，就选同意；精力够用，就选不同意。
    options: *agreement
scores:
  - id: ssqol_sum
    name: {en: Total, zh: 总分}
    rule: sum
  - id: ssqol_mean
    name: {en: Mean, zh: 平均分}
    rule: mean
  - id: ssqol_physical
    name: {en: Physical, zh: 身体}
    rule: mean
    items: [ssqol_1, ssqol_2, ssqol_3, ssqol_4, ssqol_5, ssqol_6]
  - id: ssqol_psychosocial
    name: {en: Psychosocial, zh: 心理社会}
    rule: mean
    items: [ssqol_7, ssqol_8, ssqol_9, ssqol_10, ssqol_11, ssqol_12]
