id: home
version: 1
title: {en: At home, zh: 在家的情况}
name: {en: At home, zh: 居家情况}
intro:
  en: A few questions about how things have gone at home.
  zh: 下面几个问题，想了解在家这段时间的情况。
recall: {en: "Since we last asked, or since coming home", zh: 上次问过以后（第一次答，从出院算起）}
recall_days: 14
minutes: 1
source: Rehabot's own list. It is not a scale, and has no score.
rights: Everyday questions in our own words; no restriction is known.
shared:
  options: &yes_or_no
    - {value: 1, label: {en: "Yes", zh: 有}, also: [是]}
    - {value: 0, label: {en: "No", zh: 没有}, also: [否, 无]}
items:
  - id: home_falls
    name: {en: A fall, zh: 跌倒}
    ask:
      en: Have you had a **fall**?
      zh: 您有没有**跌倒**过？
      caregiver: {en: "Has the patient had a **fall**?", zh: 患者有没有**跌倒**过？}
    help:
      en: Any fall counts, even with no injury, and so does slipping off a bed or a chair.
      zh: 没受伤也算，从床上或椅子上滑到地上也算。
    options: *yes_or_no
  - id: home_hospital
    name: {en: Hospital or another stroke, zh: 再住院或再次中风}
    ask:
      en: Have you been **back in hospital**, or had **another stroke**?
      zh: 您有没有**又住院、看急诊**，或者**再次中风**？
      caregiver:
        en: Has the patient been **back in hospital**, or had **another stroke**?
        zh: 患者有没有**又住院、看急诊**，或者**再次中风**？
    help:
      en: A stay or an emergency visit counts; a planned check-up does not. If there are signs of a stroke now, call the local emergency number at once.
      zh: 住院、看急诊都算，约好的复诊不算。如果现在有中风的迹象，请马上拨打当地急救电话。
    options: *yes_or_no
  - id: home_medicines
    name: {en: Medicines missed or run out, zh: 漏服药或断药}
    ask:
      en: Have you **missed any medicines**, or **run out** of any?
      zh: 您有没有**漏吃药**，或者**药吃完了没接上**？
      caregiver:
        en: Has the patient **missed any medicines**, or **run out** of any?
        zh: 患者有没有**漏吃药**，或者**药吃完了没接上**？
    help:
      en: Forgetting a dose counts, and so does stopping without a doctor's advice.
      zh: 忘了吃算，没问过医生就停药也算。
    options: *yes_or_no
  - id: home_choking
    name: {en: Choking on food or drink, zh: 吃喝时呛到}
    ask:
      en: Have you **choked** on food or drink?
      zh: 您吃东西或喝水时有没有**呛到、噎到**？
      caregiver:
        en: Has the patient **choked** on food or drink?
        zh: 患者吃东西或喝水时有没有**呛到、噎到**？
    help:
      en: Coughing because food or drink went down the wrong way counts. If it is hard to breathe now, call the local emergency number at once.
      zh: 吃喝时被呛得咳嗽也算。如果现在喘不上气，请马上拨打当地急救电话。
    options: *yes_or_no
  - id: home_coping
    respondents: [caregiver]
    recall: {en: "This one is about you, the caregiver", zh: 这一题问的是照护者您自己}
    name: {en: Caregiver finds it hard to cope, zh: 照护者感到吃力}
    ask:
      en: Are you finding it **hard to cope** with giving care?
      zh: 照顾患者，您有没有觉得**吃力、应付不过来**？
    help:
      en: Being worn out, worried or short of time all count. Many caregivers feel this, and the care team would like to know.
      zh: 身体累、心里愁、时间不够用，都算。很多照护者都会这样，医护人员希望了解您的难处。
    options: *yes_or_no
alerts:
  - {item: home_falls, at_least: 1, label: {en: Has had a fall, zh: 跌倒过}}
  - {item: home_hospital, at_least: 1, label: {en: Back in hospital or another stroke, zh: 再住院、看急诊或再次中风}}
  - {item: home_medicines, at_least: 1, label: {en: Medicines missed or run out, zh: 漏服药或断药}}
  - {item: home_choking, at_least: 1, label: {en: Has choked on food or drink, zh: 吃喝时呛到或噎到}}
  - {item: home_coping, at_least: 1, label: {en: The caregiver finds it hard to cope, zh: 照护者感到吃力}}
