id: fss
version: 1
title: {en: Tiredness, zh: 疲劳}
name: {en: Fatigue (FSS), zh: 疲劳（FSS）}
intro:
  en: Nine statements about tiredness. For each, choose how much you agree. Here **1 is completely disagree** and **7 is fully agree**.
  zh: 下面有九句关于疲劳的话，请看看您有多同意。这一组里，**1 是完全不同意**，**7 是完全同意**。
  caregiver:
    en: Nine statements about the patient's tiredness. For each, choose how well it fits. Here **1 is completely disagree** and **7 is fully agree**.
    zh: 下面有九句关于患者疲劳的话，请按患者的情况选出同意的程度。这一组里，**1 是完全不同意**，**7 是完全同意**。
recall:
  en: Think of the last week. How much do you agree?
  zh: 想想最近一周，您同意这句话吗？
  caregiver:
    en: Think of the patient's last week. Agree or disagree?
    zh: 想想患者最近一周的情况，同意这句话吗？
recall_days: 7
minutes: 3
better: lower
source: Fatigue Severity Scale (FSS). The change worth marking is a detectable change measured in multiple sclerosis.
rights: The FSS is the copyright of Lauren Krupp.
shared:
  options: &agreement
    - {value: 1, label: {en: Completely disagree, zh: 完全不同意}}
    - {value: 2, label: {en: Disagree, zh: 不同意}}
    - {value: 3, label: {en: Slightly disagree, zh: 有点儿不同意}, also: [有点不同意]}
    - {value: 4, label: {en: Neutral, zh: 中立}}
    - {value: 5, label: {en: Slightly agree, zh: 有点儿同意}, also: [有点同意]}
    - {value: 6, label: {en: Agree, zh: 同意}}
    - {value: 7, label: {en: Fully agree, zh: 完全同意}, also: [Completely agree]}
items:
  - id: fss_1
    name: {en: Less motivation, zh: 动力下降}
    ask:
      en: When I am tired, I have **less drive** to do things.
      zh: 一累，我做事的**劲头就小了**。
      caregiver:
        en: When tired, the patient has **less drive** to do things.
        zh: 一累，患者做事的**劲头就小了**。
    help:
      en: Agree if tiredness weakens the wish to start things or carry on with them. The wish need not be gone altogether.
      zh: 如果累的时候不那么想做事，就选同意。不一定要到什么都不想做的程度。
    options: *agreement
  - id: fss_2
    name: {en: Tired by exercise, zh: 运动后疲劳}
    ask:
      en: "**Exercising** makes me tired."
      zh: "**运动**会让我觉得累。"
      caregiver:
        en: "**Exercising** makes the patient tired."
        zh: "**运动**会让患者觉得累。"
    help:
      en: Any exercise counts, including a walk or rehabilitation exercises. Agree if it brings tiredness on.
      zh: 什么运动都算，包括散步和康复训练。如果运动会带来疲劳，就选同意。
    options: *agreement
  - id: fss_3
    name: {en: Tires easily, zh: 容易累}
    ask:
      en: I **get tired quickly**, even after a small effort.
      zh: 我**动不动就累**。
      caregiver:
        en: The patient **gets tired quickly**, even after a small effort.
        zh: 患者**动不动就累**。
    help:
      en: Agree if even a small effort of body or mind is tiring.
      zh: 如果稍微用点力、费点神就觉得累，就选同意。
    options: *agreement
  - id: fss_4
    name: {en: Physical activity affected, zh: 影响身体活动}
    ask:
      en: Tiredness gets in the way of **what my body can do**.
      zh: 因为累，我的**身体活动**受到影响。
      caregiver:
        en: Tiredness gets in the way of **what the patient's body can do**.
        zh: 因为累，患者的**身体活动**受到影响。
    help:
      en: Think of moving, walking or lifting. Agree if tiredness makes these harder.
      zh: 想想起身、走路、拿东西这些活动。如果疲劳让这些事变难了，就选同意。
    options: *agreement
  - id: fss_5
    name: {en: Frequent problems, zh: 常带来麻烦}
    ask:
      en: Being tired **often gives me trouble**.
      zh: 疲劳**经常给我添麻烦**。
      caregiver:
        en: Being tired **often gives the patient trouble**.
        zh: 疲劳**经常给患者添麻烦**。
    help:
      en: Any kind of problem counts, such as a plan dropped or a task left undone. Agree if it happens often.
      zh: 哪方面的麻烦都算，比如计划取消了、事情没做完。如果经常这样，就选同意。
    options: *agreement
  - id: fss_6
    name: {en: Cannot keep going, zh: 难以持续活动}
    ask:
      en: Tiredness stops me from **staying physically active for long**.
      zh: 因为累，我**没法长时间活动身体**。
      caregiver:
        en: Tiredness stops the patient from **staying physically active for long**.
        zh: 因为累，患者**没法长时间活动身体**。
    help:
      en: This is about keeping going. Agree if tiredness cuts physical activity short.
      zh: 这里问的是能不能坚持下去。如果因为累，活动一会儿就得停，就选同意。
    options: *agreement
  - id: fss_7
    name: {en: Duties affected, zh: 影响分内的事}
    ask:
      en: Tiredness makes it harder to do some of my **duties**, the things I am **responsible for**.
      zh: 因为累，有些**该我做、该我负责的事**不容易做好。
      caregiver:
        en: Tiredness makes it harder for the patient to do some of their **duties**, the things they are **responsible for**.
        zh: 因为累，有些**该患者做、该患者负责的事**不容易做好。
    help:
      en: Duties at home count as well as those at work, such as chores or looking after someone.
      zh: 不只是上班，家里的责任也算，比如做家务、照顾家人。
    options: *agreement
  - id: fss_8
    name: {en: Among three worst symptoms, zh: 疲劳居症状前三}
    ask:
      en: Of all my symptoms, tiredness is **one of the three** that limit me most.
      zh: 在最妨碍我生活的症状里，疲劳**排在前三位**。
      caregiver:
        en: Of all the patient's symptoms, tiredness is **one of the three** that limit them most.
        zh: 在最妨碍患者生活的症状里，疲劳**排在前三位**。
    help:
      en: Think of the three symptoms that get in the way most. Agree if tiredness is one of them.
      zh: 先想想最妨碍生活的三个症状。如果其中有疲劳，就选同意。
    options: *agreement
  - id: fss_9
    name: {en: "Work, family or social life affected", zh: 影响工作家庭社交}
    ask:
      en: Tiredness gets in the way of my **job, home life or time with others**.
      zh: 因为累，我的**工作、家庭生活或与人来往**受到影响。
      caregiver:
        en: Tiredness gets in the way of the patient's **job, home life or time with others**.
        zh: 因为累，患者的**工作、家庭生活或与人来往**受到影响。
    help:
      en: "One of the three is enough: work, life with the family, or seeing friends and neighbours."
      zh: 工作、和家人相处、和亲友邻居来往，有一方面受影响就算。
    options: *agreement
scores:
  - id: fss_sum
    name: {en: Total, zh: 总分}
    rule: sum
  - id: fss_mean
    name: {en: Mean, zh: 平均分}
    rule: mean
    headline: true
    change: 1.9
    band_id: fss_band
    bands:
      - {id: not_fatigued, at_least: 1, label: {en: not fatigued, zh: 无明显疲劳}}
      - {id: fatigued, at_least: 4, label: {en: fatigued, zh: 有疲劳}}
