id: phq9
version: 1
title: {en: Mood and wellbeing, zh: 心情和状态}
name: {en: PHQ-9, zh: PHQ-9}
intro:
  en: Nine questions about how you have been feeling. There are no right or wrong answers.
  zh: 下面九个问题，想了解您最近的心情和状态。回答没有对错，照实选就好。
  caregiver:
    en: Nine questions about how the patient has been feeling. Go by what the patient has said and done.
    zh: 下面九个问题，想了解患者最近的心情和状态。请按平时看到、听到的情况来选。
recall: {en: Over the last 2 weeks, zh: 最近两周}
recall_days: 14
minutes: 3
better: lower
loinc: 44249-1
source: Patient Health Questionnaire-9 (PHQ-9). The change worth marking is from PMID 15550799.
rights: The PHQ-9 is free to reproduce and translate.
shared:
  options: &how_often
    - {value: 0, label: {en: Not at all, zh: 完全没有}, also: [没有], loinc: LA6568-5}
    - {value: 1, label: {en: Several days, zh: 几天}, also: [有几天], loinc: LA6569-3}
    - {value: 2, label: {en: More than half the days, zh: 超过一半的天数}, also: [一半以上时间], loinc: LA6570-1}
    - {value: 3, label: {en: Nearly every day, zh: 几乎每天}, loinc: LA6571-9}
items:
  - id: phq9_1
    loinc: 44250-9
    name: {en: Little interest, zh: 兴趣减退}
    ask:
      en: How often were you troubled by finding it **hard to enjoy** things or **take an interest** in them?
      zh: 您有没有因为做事**提不起兴趣**、**觉得没意思**而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by finding it **hard to enjoy** things or **take an interest** in them?
        zh: 患者有没有因为做事**提不起兴趣**、**觉得没意思**而困扰？有多频繁？
    help:
      en: Think of things that are usually a pleasure, such as a chat, a meal or a hobby. This is about wanting to do them and enjoying them, even when the body cannot.
      zh: 想想平时喜欢的事，比如聊天、吃饭或某个爱好。这里问的是想不想做、做了开不开心，不是身体能不能做。
    options: *how_often
  - id: phq9_2
    loinc: 44255-8
    name: {en: Low mood, zh: 心情低落}
    ask:
      en: How often were you troubled by feeling **low, depressed or without hope**?
      zh: 您有没有因为**心情低落、消沉，或者觉得没有希望**而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by feeling **low, depressed or without hope**?
        zh: 患者有没有因为**心情低落、消沉，或者觉得没有希望**而困扰？有多频繁？
    help:
      en: Any one of these counts, such as a sad, heavy day or a sense that nothing will get better.
      zh: 有其中一种就算，比如心里难过、发沉，或者觉得不会好起来了。
    options: *how_often
  - id: phq9_3
    loinc: 44259-0
    name: {en: Sleep trouble, zh: 睡眠不好}
    ask:
      en: How often were you troubled by finding it **hard to get to sleep** or **stay asleep**, or by **sleeping too much**?
      zh: 您有没有因为**睡不着、容易醒**，或者**睡得太多**而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by finding it **hard to get to sleep** or **stay asleep**, or by **sleeping too much**?
        zh: 患者有没有因为**睡不着、容易醒**，或者**睡得太多**而困扰？有多频繁？
    help:
      en: "Any one of these counts: lying awake, waking in the night or too early, or sleeping far longer than usual."
      zh: 有其中一种就算：躺很久睡不着、半夜醒或醒得太早，或者睡得比平时多很多。
    options: *how_often
  - id: phq9_4
    loinc: 44254-1
    name: {en: Low energy, zh: 疲倦乏力}
    ask:
      en: How often were you troubled by being **tired** or **low on energy**?
      zh: 您有没有因为觉得**累**、**没精神**而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by being **tired** or **low on energy**?
        zh: 患者有没有因为觉得**累**、**没精神**而困扰？有多频繁？
    help:
      en: "Either one counts: feeling worn out, or having little energy."
      zh: 觉得疲倦，或者提不起精神，两种都算。
    options: *how_often
  - id: phq9_5
    loinc: 44251-7
    name: {en: Appetite trouble, zh: 胃口改变}
    ask:
      en: How often were you troubled by having **little appetite**, or **eating too much**?
      zh: 您有没有因为**胃口不好**，或者**吃得太多**而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by having **little appetite**, or **eating too much**?
        zh: 患者有没有因为**胃口不好**，或者**吃得太多**而困扰？有多频繁？
    help:
      en: "Either one counts: not wanting to eat, or eating more than is needed."
      zh: 不想吃东西，或者吃得过多，两种都算。
    options: *how_often
  - id: phq9_6
    loinc: 44258-2
    name: {en: Low self-worth, zh: 自责自卑}
    ask:
      en: How often were you troubled by **thinking badly of yourself**, feeling like a **failure**, or feeling you had **disappointed** yourself or your family?
      zh: 您有没有因为**觉得自己不好、很失败**，或者觉得**辜负了自己或家人**而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by **thinking badly of themselves**, feeling like a **failure**, or feeling they had **disappointed** themselves or their family?
        zh: 患者有没有因为**觉得自己不好、很失败**，或者觉得**辜负了自己或家人**而困扰？有多频繁？
    help:
      en: This is about the feeling, whether or not it is true. Self-blame and feeling useless both count.
      zh: 这里问的是心里有没有这种感觉，不是说事实如此。责怪自己、觉得自己没用，都算。
    options: *how_often
  - id: phq9_7
    loinc: 44252-5
    name: {en: Poor concentration, zh: 难以专心}
    ask:
      en: How often were you troubled by finding it **hard to keep your mind on** something, like a newspaper or a TV programme?
      zh: 您有没有因为**很难专心**（比如看报纸、看电视时走神）而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by finding it **hard to keep their mind on** something, like a newspaper or a TV programme?
        zh: 患者有没有因为**很难专心**（比如看报纸、看电视时走神）而困扰？有多频繁？
    help:
      en: This is about the mind drifting or losing the thread. It is not about eyesight or hearing.
      zh: 这里问的是容易走神、跟不上内容，不是眼睛看不清或耳朵听不清。
    options: *how_often
  - id: phq9_8
    loinc: 44253-3
    name: {en: Slowed or restless, zh: 迟缓或不安}
    ask:
      en: How often were you troubled by being **so slow** in movement or speech that others might notice, or **so restless** or fidgety that you moved about far more than normal?
      zh: 您有没有因为动作或说话**慢得别人都看得出来**，或者**烦躁得坐不住**、比平时动得多很多而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by being **so slow** in movement or speech that others might notice, or **so restless** or fidgety that they moved about far more than normal?
        zh: 患者有没有因为动作或说话**慢得别人都看得出来**，或者**烦躁得坐不住**、比平时动得多很多而困扰？有多频繁？
    help:
      en: "Either one counts: being slowed down enough for someone to see it, or being unable to keep still."
      zh: 两种情况有一种就算：慢得旁人能察觉，或者静不下来、总想动。
    options: *how_often
  - id: phq9_9
    loinc: 44260-8
    name: {en: Death or self-harm thoughts, zh: 轻生或自伤念头}
    ask:
      en: How often were you troubled by thoughts that **it would be better to be dead**, or of **harming yourself** in any way?
      zh: 您有没有因为想到**还不如死了好**，或者有**伤害自己**的念头（不论哪种方式）而困扰？有多频繁？
      caregiver:
        en: How often was the patient troubled by thoughts, said or shown, that **it would be better to be dead**, or of **harming themselves** in any way?
        zh: 患者有没有因为有**还不如死了好**或**伤害自己**的念头（不论哪种方式，说过或流露过都算）而困扰？有多频繁？
    help:
      en: Everyone is asked this. Even a passing thought counts. If you have had one, your care team is told, so that they can help. If you are in danger now, call your local emergency number.
      zh: 这个问题对每个人都会问。哪怕只是一闪而过的念头也算。如果有，我们会告诉医护人员，好让他们帮助您。如果您现在有危险，请马上拨打当地急救电话。
      caregiver:
        en: This is asked about every patient. Even a passing remark counts. If there has been one, the care team is told, so that they can help. If the patient is in danger now, stay with them and call the local emergency number.
        zh: 这个问题对每位患者都会问。哪怕只是随口一说也算。如果有，我们会告诉医护人员，好让他们来帮忙。如果患者现在有危险，请陪在身边，并马上拨打当地急救电话。
    options: *how_often
scores:
  - id: phq9_total
    name: {en: Total, zh: 总分}
    rule: sum
    missing: prorate
    max_missing: 2
    change: 5
    loinc: 44261-6
    band_id: phq9_band
    bands:
      - {id: minimal, at_least: 0, label: {en: minimal, zh: 无或极轻}}
      - {id: mild, at_least: 5, label: {en: mild, zh: 轻度}}
      - {id: moderate, at_least: 10, label: {en: moderate, zh: 中度}}
      - {id: moderately_severe, at_least: 15, label: {en: moderately severe, zh: 中重度}}
      - {id: severe, at_least: 20, label: {en: severe, zh: 重度}}
alerts:
  - item: phq9_9
    at_least: 1
    kind: self_harm
    label: {en: Thoughts of death or self-harm, zh: 有轻生或自伤念头}
  - score: phq9_total
    at_least: 20
    label: {en: PHQ-9 of 20 or more, zh: PHQ-9 达到 20 分或以上}
