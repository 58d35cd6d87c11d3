id: mrs
version: 1
title: {en: Getting by, zh: 恢复情况}
name: {en: mRS, zh: mRS}
reported_name: {en: "mRS (self-reported)", zh: mRS（自报）}
intro:
  en: Two or three questions about how much you can do now.
  zh: 下面两三个问题，想了解您现在能做到什么程度。
  caregiver:
    en: Two or three questions about how much the patient can do now.
    zh: 下面两三个问题，想了解患者现在能做到什么程度。
  clinician:
    en: Choose one grade for how much the patient can do now.
    zh: 请按患者现在能做到的程度，选择一个等级。
recall: {en: At present, zh: 目前}
recall_days: 14
minutes: 1
better: lower
source: The modified Rankin grade by the simplified questionnaire (Bruno and others, Stroke 2011;42:2276).
rights: Asked in our own words. No licence is known for the published wording; ask its authors before using it.
shared:
  can: &can {value: 1, label: {en: "Yes", zh: 能}, also: [是]}
  cannot: &cannot {value: 0, label: {en: "No", zh: 不能}, also: [否]}
items:
  - id: mrs_1
    name: {en: Could live alone, zh: 能独自生活}
    ask:
      en: If you had to, could you **live by yourself**, managing washing, the toilet, meals, shopping and money **with nobody's help**?
      zh: 如果**没有任何人帮忙**，洗澡、上厕所、弄饭菜、买东西、管钱都靠自己，您能**一个人生活**吗？
      caregiver:
        en: If they had to, could the patient **live by themselves**, managing washing, the toilet, meals, shopping and money **with nobody's help**?
        zh: 如果**没有任何人帮忙**，洗澡、上厕所、弄饭菜、买东西、管钱都靠自己，患者能**一个人生活**吗？
    help:
      en: This is about what would be possible, whoever lives in the home now. If any one of these needs another person, choose No.
      zh: 这里问的是能不能做到，和现在跟谁住没有关系。只要有一样得靠别人，就选“不能”。
    options: [*can, *cannot]
  - id: mrs_2
    when: {item: mrs_1, values: [1]}
    name: {en: Can do all as before, zh: 以前的事都能做}
    ask:
      en: Can you still do **all the things you did before the stroke**? Doing them more slowly counts.
      zh: "**中风前做的事**，您现在**都能做**吗？做得慢一些也算。"
      caregiver:
        en: Can the patient still do **all the things they did before the stroke**? Doing them more slowly counts.
        zh: "**中风前做的事**，患者现在**都能做**吗？做得慢一些也算。"
    help:
      en: Think of work, hobbies and outings just before the stroke. If any of them is no longer possible, choose No.
      zh: 想想中风前那段时间的工作、爱好和外出活动。只要有一样现在做不了，就选“不能”。
    options: [*can, {<<: *cannot, grade: 2}]
  - id: mrs_3
    when: {item: mrs_2, values: [1]}
    name: {en: Fully recovered, zh: 已完全恢复}
    ask:
      en: Are you now **just as you were** before the stroke, in every way?
      zh: 您现在是不是**和中风前完全一样**了？
      caregiver:
        en: Is the patient now **just as they were** before the stroke, in every way?
        zh: 患者现在是不是**和中风前完全一样**了？
    help:
      en: If the stroke has left anything behind, even slight numbness or slower speech, choose No.
      zh: 只要还留有中风的影响，哪怕只是有点麻、说话慢一点，就选“不是”。
    options:
      - {value: 1, label: {en: "Yes", zh: 是}, also: [一样, 完全一样], grade: 0}
      - {value: 0, label: {en: "No", zh: 不是}, also: [否, 不一样], grade: 1}
  - id: mrs_4
    when: {item: mrs_1, values: [0]}
    name: {en: Walks without help, zh: 不用人帮能走}
    ask:
      en: Can you **walk between rooms** with nobody helping?
      zh: 不用别人帮，您能**从一个房间走到另一个房间**吗？
      caregiver:
        en: Can the patient **walk between rooms** with nobody helping?
        zh: 不用别人帮，患者能**从一个房间走到另一个房间**吗？
    help:
      en: A stick or a frame is allowed. Being held by someone, or going by wheelchair, is No.
      zh: 可以用拐杖或助行器。要人扶着，或者只能坐轮椅，就选“不能”。
    options: [{<<: *can, grade: 3}, *cannot]
  - id: mrs_5
    when: {item: mrs_4, values: [0]}
    name: {en: Sits up without help, zh: 不用人帮能坐起}
    ask:
      en: Lying in bed, can you **sit up by yourself**?
      zh: 躺在床上时，您能**自己坐起来**吗？
      caregiver:
        en: Lying in bed, can the patient **sit up by themselves**?
        zh: 躺在床上时，患者能**自己坐起来**吗？
    help:
      en: If sitting up takes any help, choose No.
      zh: 只要坐起来需要帮忙，就选“不能”。
    options: [{<<: *can, grade: 4}, {<<: *cannot, grade: 5}]
  - id: mrs_grade
    respondents: [clinician]
    name: {en: Grade as given, zh: 直接评定的等级}
    ask:
      en: Which **modified Rankin grade** fits the patient?
      zh: 患者符合哪一个**改良 Rankin 等级**？
    help:
      en: For grade 6, record the death on the patient's page.
      zh: 如果是 6 级，请在患者页面登记去世。
    options:
      - {value: 0, label: {en: No symptoms left, zh: 没有任何症状}}
      - {value: 1, label: {en: "Has symptoms, but manages as before", zh: 有症状，以前的事都能做}}
      - {value: 2, label: {en: "Does less, but manages alone", zh: 有些事做不了，生活能自理}}
      - {value: 3, label: {en: "Needs some help, but walks alone", zh: 需要一些帮助，能自己走}}
      - {value: 4, label: {en: Needs help to walk and for self-care, zh: 走路和日常起居都要人帮}}
      - {value: 5, label: {en: "In bed, with care day and night", zh: 卧床，日夜需要照护}}
scores:
  - id: mrs_grade
    name: {en: Modified Rankin grade, zh: 改良 Rankin 等级}
    rule: grade
    on_death: 6
