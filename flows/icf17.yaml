id: icf17
version: 1
title: {en: Functioning assessment, zh: 功能评定}
name: {en: ICF-RS-17, zh: ICF-RS-17}
intro:
  en: Three questions about your sleep, mood and pain. Your clinician will do the rest of the assessment.
  zh: 问您三个问题：睡眠、情绪和疼痛。其余部分由医护人员来评定。
  caregiver:
    en: Three questions about the patient's sleep, mood and pain. The clinician will do the rest of the assessment.
    zh: 问三个关于患者的问题：睡眠、情绪和疼痛。其余部分由医护人员来评定。
  clinician:
    en: |
      16 categories, each from 0 (normal) to 10 (complete impairment).
      Rate what the patient **actually does**, in their own surroundings. Where several criteria fit, **the worst holds**. Avoid 0 while there is room to improve.
      If a category cannot be assessed, or not safely, mark it not assessed and give the reason.
    zh: |
      共 16 个类目，每项从 0 分（正常）到 10 分（完全障碍）。
      请按患者在真实环境中的**实际表现**评分。同时符合几条标准时，**以最重的为准**。仍有改善空间时，不宜评 0 分。
      无法评定或评定不安全的类目，请点“无法评定”并说明原因。
recall: {en: Over the last 2 days, zh: 最近两天}
recall_days: 2
minutes: 20
better: lower
respondents: [clinician]
not_assessed: true
source: ICF Clinical Functioning Assessment Manual (ICF-RS-17), by the Nanjing health insurance rehabilitation payment research team.
rights: ICF is the copyright of the World Health Organization.
item_bands:
  - {id: none, at_least: 0, label: {en: none, zh: 无}}
  - {id: mild, at_least: 1, label: {en: mild, zh: 轻度}}
  - {id: moderate, at_least: 4, label: {en: moderate, zh: 中度}}
  - {id: severe, at_least: 7, label: {en: severe, zh: 重度}}
  - {id: complete, at_least: 10, label: {en: complete, zh: 完全}}

shared:
  self_rated: &self_rated
    kind: rating
    respondents: [patient, caregiver, clinician]
  performance: &performance {kind: two_step, direct: true}
  independent: &independent
    code: normal
    label: &alone {en: "Independent: no help or supervision", zh: 独立完成，无需帮助或监护}
    options: [{value: 0, label: *alone}]
  supervised: &supervised
    code: mild
    label: {en: "Supervision or prompts only, no hands-on help", zh: 只需监护或提示，无需动手帮助}
    options:
      - {value: 1, label: {en: Supervision or prompts for up to 30% of the task, zh: 不超过 30% 的过程需监护或提示}}
      - &supervised_2 {value: 2, label: {en: "Supervision or prompts for over 30%, up to 60%", zh: 超过 30%、不超过 60% 的过程需监护或提示}}
      - &supervised_3 {value: 3, label: {en: Supervision or prompts for over 60% of the task, zh: 超过 60% 的过程需监护或提示}}
  helped_a_little: &helped_a_little
    code: moderate
    label: {en: Help with up to half of the task, zh: 不超过一半的过程需人帮助}
    options:
      - {value: 4, label: {en: Help with up to 10% of the task, zh: 不超过 10% 的过程需人帮助}}
      - {value: 5, label: {en: "Help with over 10%, up to 30%", zh: 超过 10%、不超过 30% 的过程需人帮助}}
      - {value: 6, label: {en: "Help with over 30%, up to 50%", zh: 超过 30%、不超过 50% 的过程需人帮助}}
  helped_a_lot: &helped_a_lot
    code: severe
    label: {en: "Help with over half of the task, but not all", zh: 超过一半的过程需人帮助，但不是全部}
    options:
      - {value: 7, label: {en: "Help with over 50%, up to 60%", zh: 超过 50%、不超过 60% 的过程需人帮助}}
      - {value: 8, label: {en: "Help with over 60%, up to 80%", zh: 超过 60%、不超过 80% 的过程需人帮助}}
      - {value: 9, label: {en: "Help with over 80%, but not all", zh: 超过 80% 的过程需人帮助，但不是全部}}
  dependent: &dependent
    code: complete
    label: &wholly {en: Wholly dependent on others, zh: 完全依赖他人}
    options: [{value: 10, label: *wholly}]
  good_to_poor: &good_to_poor
    - {value: 0, label: {en: Very good, zh: 很好}}
    - {value: 1, label: {en: Average, zh: 一般}}
    - {value: 2, label: {en: Very poor, zh: 很差}}

  loss_cuts: &loss_cuts
    - {up_to: 0, value: 0}
    - {up_to: 10, value: 1}
    - {up_to: 20, value: 2}
    - {up_to: 30, value: 3}
    - {up_to: 40, value: 4}
    - {up_to: 50, value: 5}
    - {up_to: 60, value: 6}
    - {up_to: 70, value: 7}
    - {up_to: 80, value: 8}
    - {up_to: 90, value: 9}
    - {up_to: 100, value: 10}
  lost: &lost
    id: lost
    kind: number
    unit: percent
    max: 100
    cuts: *loss_cuts
    name: {en: Percentage lost, zh: 受限百分比}
    ask:
      en: What percentage of the normal passive range is **lost**?
      zh: 被动活动范围比正常**减少**了百分之多少？
  # Each max leaves room for a joint that moves further than normal, and still catches a slip.
  angle: &angle
    kind: number
    unit: degrees
    max: 90
    cuts: *loss_cuts
    ask:
      en: What **passive angle** does it reach, in degrees? Enter 0 if it stops short of neutral.
      zh: "**被动活动**能达到多少度？达不到中立位请填 0。"
  arc: &arc
    <<: *angle
    id: arc
    normal: 150
    max: 180
    name: {en: Arc (normal 150°), zh: 屈伸范围（正常 150°）}
    ask:
      en: What is the **passive arc**, in degrees? Take flexion less any lack of extension, so 20° to 120° is 100.
      zh: "**被动屈伸范围**是多少度？用屈曲角度减去伸不直的角度，如 20° 到 120° 填 100。"
  joint: &joint
    kind: parts
    pick: one
    combine: max
    ask:
      en: Choose the **most limited movement** to give its angle, or give the percentage lost.
      zh: 请选择**受限最重的活动方向**来填角度，或直接填受限百分比。
  shoulder: &shoulder
    <<: *joint
    parts:
      - {<<: *angle, id: flexion, normal: 180, max: 200, name: {en: Flexion (normal 180°), zh: 前屈（正常 180°）}}
      - {<<: *angle, id: extension, normal: 50, name: {en: Extension (normal 50°), zh: 后伸（正常 50°）}}
      - &adduction_45 {<<: *angle, id: adduction, normal: 45, name: {en: Adduction (normal 45°), zh: 内收（正常 45°）}}
      - {<<: *angle, id: abduction, normal: 180, max: 200, name: {en: Abduction (normal 180°), zh: 外展（正常 180°）}}
      - *lost
  hinge: &hinge
    <<: *joint
    ask:
      en: Give the **measured arc**, or the percentage lost?
      zh: 填**测得的屈伸范围**，还是填受限百分比？
    parts: [*arc, *lost]
  wrist: &wrist
    <<: *joint
    parts:
      - {<<: *angle, id: flexion, normal: 90, max: 120, name: {en: Palmar flexion (normal 90°), zh: 掌屈（正常 90°）}}
      - {<<: *angle, id: extension, normal: 70, max: 120, name: {en: Extension (normal 70°), zh: 背伸（正常 70°）}}
      - *lost
  hip: &hip
    <<: *joint
    parts:
      - {<<: *angle, id: flexion, normal: 125, max: 180, name: {en: Flexion (normal 125°), zh: 屈曲（正常 125°）}}
      - {<<: *angle, id: extension, normal: 15, name: {en: Extension (normal 15°), zh: 后伸（正常 15°）}}
      - {<<: *angle, id: abduction, normal: 45, name: {en: Abduction (normal 45°), zh: 外展（正常 45°）}}
      - *adduction_45
      - *lost
  ankle: &ankle
    <<: *joint
    parts:
      - {<<: *angle, id: dorsiflexion, normal: 20, name: {en: Dorsiflexion (normal 20°), zh: 背屈（正常 20°）}}
      - {<<: *angle, id: plantarflexion, normal: 45, name: {en: Plantarflexion (normal 45°), zh: 跖屈（正常 45°）}}
      - *lost

  # Lettered, because a typed 4 could be grade 4 or the score 4.
  muscles: &muscles
    lettered: true
    ask: {en: "Which **grade** on manual muscle testing?", zh: 徒手肌力检查是**几级**？}
    options:
      - {value: 0, label: {en: Grade 5, zh: 5级}}
      - {value: 1, label: {en: Grade 4+, zh: 4+级}, also: ["4+"]}
      - {value: 2, label: {en: Grade 4, zh: 4级}}
      - {value: 3, label: {en: Grade 4-, zh: 4-级}, also: ["4-"]}
      - {value: 4, label: {en: Grade 3+, zh: 3+级}, also: ["3+"]}
      - {value: 5, label: {en: Grade 3, zh: 3级}}
      - {value: 6, label: {en: Grade 3-, zh: 3-级}, also: ["3-"]}
      - {value: 7, label: {en: Grade 2+, zh: 2+级}, also: ["2+"]}
      - {value: 8, label: {en: Grade 2, zh: 2级}}
      - {value: 9, label: {en: Grade 2-, zh: 2-级}, also: ["2-"]}
      - {value: 10, label: {en: Grade 1 or 0, zh: 1级或0级}, also: [Grade 1, Grade 0, 1级, 0级]}

items:
  - id: icf17_b130
    icf: b130
    kind: parts
    combine: sum
    direct: true
    name: {en: Energy and drive functions, zh: 能量和驱力功能}
    ask:
      en: How are the patient's **energy and drive**? Five questions, each 0–2, are added up.
      zh: 患者的**精力和动力**怎么样？共五个问题，每题 0–2 分，相加得分。
    help:
      en: |
        The inner drive and physical energy that keep a person working towards needs and goals, without fatigue or feeling unequal to the day.
        Includes: energy level, motivation, appetite, craving (also for addictive substances), impulse control.
        Excludes: consciousness, sleep, psychomotor and emotional functions.
        Talk the five questions through with the patient and judge from the replies.
        Avoid 0 while there is room to improve.
      zh: |
        推动人持续去满足需要、实现目标的内在动力和体力，不觉得疲乏或力不从心。
        包括：精力、动机、食欲、渴求（含对成瘾物质的渴求）、冲动控制。
        不包括：意识、睡眠、心理运动和情感功能。
        请围绕五个问题与患者交谈，根据回答判断。
        仍有改善空间时，不宜评 0 分。
    parts:
      - id: motivation
        name: {en: Motivation, zh: 康复意愿}
        ask:
          en: How is their **will to get better** by taking an active part in rehabilitation?
          zh: 患者想通过积极康复训练来改善健康的**意愿**怎么样？
        options: *good_to_poor
      - id: training
        name: {en: Energy for training, zh: 训练的精力}
        ask: {en: "How is their **energy for rehabilitation** sessions?", zh: 患者参加**康复训练的精力**怎么样？}
        options: *good_to_poor
      - id: interests
        name: {en: Energy for interests, zh: 做喜欢的事的精力}
        ask:
          en: Beyond training, how is their **energy for things they enjoy**?
          zh: 训练之外，患者**做喜欢的事的精力**怎么样？
        options: *good_to_poor
      - id: appetite
        name: {en: Appetite, zh: 食欲}
        ask: {en: "How has their **appetite** been?", zh: 患者的**食欲**怎么样？}
        options: *good_to_poor
      - id: impulses
        name: {en: Impulse control, zh: 冲动控制}
        ask: {en: "How well do they keep **impulses** in check?", zh: 患者**控制冲动**的能力怎么样？}
        options: *good_to_poor

  - <<: *self_rated
    id: icf17_b134
    icf: b134
    same_as: sleep
    name: {en: Sleep functions, zh: 睡眠功能}
    ask:
      en: How much of a **problem** has your **sleep** been?
      zh: 您的**睡眠问题**有多严重？
      caregiver:
        en: How much of a **problem** has the patient's **sleep** been?
        zh: 患者的**睡眠问题**有多严重？
      clinician:
        en: How does the patient rate their trouble with **sleep**?
        zh: 患者给自己的**睡眠**问题打几分？
    low: &no_problem {en: No problem, zh: 没有问题}
    high: &worst_problem {en: Worst possible problem, zh: 问题严重到极点}
    help:
      en: Think of falling asleep, staying asleep, sleeping too little or too much, how good the sleep is, and how it affects the day.
      zh: 请想想入睡难不难、容不容易醒、睡得太少还是太多、睡得香不香，以及对白天的影响。
      clinician:
        en: |
          Sleeping when one means to, long and well enough for daily needs.
          Includes: amount, onset, maintenance and quality of sleep; the sleep cycle, as in insomnia, hypersomnia and narcolepsy.
          Excludes: consciousness, energy and drive, attention, psychomotor functions.
          The patient weighs duration, quality and the effect on daily life. Explain 0 and 10, and weigh the rating against what you see. If the patient cannot communicate, ask a caregiver or mark it not assessed.
          Avoid 0 while there is room to improve.
        zh: |
          想睡时能睡，时间和质量能满足日常需要。
          包括：睡眠量、入睡、睡眠维持和质量；睡眠周期问题，如失眠、嗜睡、发作性睡病。
          不包括：意识、能量和驱力、注意力、心理运动功能。
          由患者综合睡眠时间、质量和对生活的影响来打分。请先解释 0 分和 10 分的含义，再结合您的观察判断。患者不能交流时，可询问照护者，或标为未评定。
          仍有改善空间时，不宜评 0 分。

  - <<: *self_rated
    id: icf17_b152
    icf: b152
    same_as: emotion
    name: {en: Emotional functions, zh: 情感功能}
    ask:
      en: How much of a **problem** have your **mood and emotions** been in daily life or work?
      zh: 在生活或工作中，您的**情绪问题**有多严重？
      caregiver:
        en: How much of a **problem** have the patient's **mood and emotions** been in daily life or work?
        zh: 在生活或工作中，患者的**情绪问题**有多严重？
      clinician:
        en: How does the patient rate the problem that **mood or emotions** cause in daily life or work?
        zh: 患者给自己在生活或工作中的**情绪问题**打几分？
    low: *no_problem
    high: *worst_problem
    help:
      en: Think of feelings that do not fit the moment, swing up and down, or are hard to control, such as losing one's temper or going very quiet.
      zh: 请想想有没有情绪不合场合、忽高忽低或控制不住的时候，比如发脾气，或者一直不想说话。
      clinician:
        en: |
          Having fitting emotions, and managing them.
          Includes: appropriateness, regulation and range of emotion; happiness, joy and love; sadness and sorrow; fear, tension and anxiety; anger and hate; labile or flat affect.
          Excludes: temperament and personality, energy and drive.
          Consider distorted or unstable mood, outbursts, unfitting or disordered speech, physical aggression and undue silence. Explain 0 and 10, and weigh the rating against what you see. If the patient cannot communicate, ask a caregiver or mark it not assessed.
          Avoid 0 while there is room to improve.
        zh: |
          能产生恰当的情绪，并能管理情绪。
          包括：情绪的恰当性、调节和范围；情感、悲伤、幸福、爱、恐惧、愤怒、憎恨、紧张、焦虑、快乐、悲痛；情绪不稳；情感淡漠。
          不包括：气质和人格、能量和驱力。
          留意情绪倒错或不稳、情绪爆发、言语不当或混乱、肢体攻击、过分沉默。请先解释 0 分和 10 分的含义，再结合您的观察判断。患者不能交流时，可询问照护者，或标为未评定。
          仍有改善空间时，不宜评 0 分。

  - <<: *self_rated
    id: icf17_b280
    icf: b280
    same_as: pain
    name: {en: Sensation of pain, zh: 痛觉}
    ask:
      en: How bad has your **pain** been?
      zh: 您**疼**得有多厉害？
      caregiver:
        en: How bad has the patient's **pain** been?
        zh: 患者**疼**得有多厉害？
      clinician:
        en: How does the patient rate their **pain**?
        zh: 患者给自己的**疼痛**打几分？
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
      clinician:
        en: |
          Pain as the patient feels it, and above all pain that persists at rest.
          Includes: general or local pain, at one site or several or in a dermatome; stabbing, burning, dull or aching pain; myalgia, analgesia, hyperalgesia.
          The patient weighs its overall level and its effect on daily life. Explain 0 and 10, and weigh the rating against what you see. If the patient cannot communicate, ask a caregiver or mark it not assessed.
          Avoid 0 while there is room to improve.
        zh: |
          患者主观感受到的疼痛，主要指安静时持续存在的疼痛。
          包括：全身或局部疼痛，一处、多处或沿皮节分布；刺痛、灼痛、钝痛、酸痛；肌痛、痛觉缺失、痛觉过敏。
          由患者综合疼痛程度和对生活的影响来打分。请先解释 0 分和 10 分的含义，再结合您的观察判断。患者不能交流时，可询问照护者，或标为未评定。
          仍有改善空间时，不宜评 0 分。

  - <<: *performance
    id: icf17_b455
    icf: b455
    name: {en: Exercise tolerance functions, zh: 运动耐受功能}
    ask:
      en: How much **active training** does the patient manage in a day?
      zh: 患者每天能完成多长时间的**主动训练**？
    help:
      en: |
        Keeping up exercise of some length and intensity.
        Includes: physical endurance, aerobic capacity, stamina, fatiguability.
        Excludes: cardiovascular, haematological, respiratory, respiratory muscle and additional respiratory functions.
        Rate the active training that the patient does at present. Exactly 180 minutes scores 4.
        Avoid 0 while there is room to improve.
      zh: |
        持续进行一定时间和强度运动的能力。
        包括：身体耐力、有氧能力、持久力、易疲劳性。
        不包括：心血管、血液系统、呼吸、呼吸肌功能及辅助呼吸功能。
        按患者目前的主动训练情况评分。正好 180 分钟评 4 分。
        仍有改善空间时，不宜评 0 分。
    levels:
      - code: normal
        label: &b455_0 {en: Trains normally with no fatigue, zh: 正常训练，不觉疲劳}
        options: [{value: 0, label: *b455_0}]
      - code: mild
        label: {en: Over 180 minutes; sometimes tired, zh: 超过 180 分钟，偶有疲劳}
        options:
          - {value: 1, label: {en: Over 180 minutes; recovers with up to 10 minutes' rest, zh: 超过 180 分钟；休息不超过 10 分钟即恢复}}
          - {value: 2, label: {en: "Over 180 minutes; needs over 10, up to 20 minutes' rest", zh: 超过 180 分钟；需休息超过 10 分钟、不超过 20 分钟}}
          - {value: 3, label: {en: Over 180 minutes; needs over 20 minutes' rest, zh: 超过 180 分钟；需休息超过 20 分钟}}
      - code: moderate
        label: {en: 60–180 minutes; often tired, zh: 60–180 分钟，经常疲劳}
        options:
          - {value: 4, label: {en: Trains 121–180 minutes, zh: 能训练 121–180 分钟}}
          - {value: 5, label: {en: Trains 91–120 minutes, zh: 能训练 91–120 分钟}}
          - {value: 6, label: {en: Trains 60–90 minutes, zh: 能训练 60–90 分钟}}
      - code: severe
        label: {en: "Under 60 minutes; often exhausted, and cannot keep going at some daily tasks", zh: 不足 60 分钟，常很疲劳，有些日常活动不能连续完成}
        options:
          - {value: 7, label: {en: Trains 40–59 minutes, zh: 能训练 40–59 分钟}}
          - {value: 8, label: {en: Trains 20–39 minutes, zh: 能训练 20–39 分钟}}
          - {value: 9, label: {en: Trains under 20 minutes, zh: 训练不足 20 分钟}}
      - code: complete
        label: &b455_10 {en: Cannot train actively; tires very easily, zh: 不能主动训练，极易疲劳}
        options: [{value: 10, label: *b455_10}]

  - <<: *performance
    id: icf17_b620
    icf: b620
    name: {en: Urination functions, zh: 排尿功能}
    ask:
      en: How is the patient's **bladder control** (frequency, retention, incontinence)? Take the worst that fits.
      zh: 患者的**排尿控制**怎么样（尿频、尿潴留、尿失禁）？以符合的最重一项为准。
    help:
      en: |
        Holding and passing urine at will.
        Includes: voiding, frequency, continence; stress, urge, reflex, overflow or continuous incontinence; dribbling, automatic bladder, polyuria, retention, urgency.
        Excludes: urinary excretory functions, sensations that go with urination.
        Count night-time voids per night, on a normal fluid intake. Help means help with voiding, pads or clean intermittent catheterisation. Where several criteria fit, the worst holds.
        Avoid 0 while there is room to improve.
      zh: |
        自主控制和排出尿液的能力。
        包括：排尿、排尿次数、控尿；压力性、急迫性、反射性、充溢性、持续性尿失禁；滴尿、自主膀胱、多尿、尿潴留、尿急。
        不包括：泌尿功能、与排尿相关的感觉。
        夜尿按正常饮水时每晚的次数计。“帮助”指协助排尿、使用尿垫或清洁间歇导尿。同时符合几条标准时，以最重的为准。
        仍有改善空间时，不宜评 0 分。
    levels:
      - code: normal
        label: &b620_0 {en: Normal control and frequency, zh: 控制和次数都正常}
        options: [{value: 0, label: *b620_0}]
      - code: mild
        label:
          en: Continent by day but frequent at night; or manages pads or intermittent catheters with no hands-on help
          zh: 白天能控制，夜尿增多；或使用尿垫、间歇导尿，无需他人动手
        options:
          - {value: 1, label: {en: Voids 2–3 times a night; or manages pads or intermittent catheters alone, zh: 每晚排尿 2–3 次；或独立使用尿垫、间歇导尿}}
          - {value: 2, label: {en: Voids 4–5 times a night; or catheterises with some supervision or prompts, zh: 每晚排尿 4–5 次；或间歇导尿有时需监护、提示}}
          - {value: 3, label: {en: Voids over 5 times a night; or catheterises supervised throughout, zh: 每晚排尿超过 5 次；或间歇导尿需全程监护}}
      - code: moderate
        label:
          en: Incontinent less than daily, with poorer control at night; or help with up to half of voiding, pads or catheters
          zh: 有失禁但不是每天，夜间控制较差；或排尿、用尿垫、导尿时不超过一半需人帮助
        options:
          - {value: 4, label: {en: Incontinent up to twice a week; or help with up to 10%, zh: 每周失禁不超过 2 次；或不超过 10% 需人帮助}}
          - {value: 5, label: {en: "Incontinent 3–4 times a week; or help with over 10%, up to 30%", zh: 每周失禁 3–4 次；或超过 10%、不超过 30% 需人帮助}}
          - {value: 6, label: {en: "Incontinent 5–6 times a week; or help with over 30%, up to 50%", zh: 每周失禁 5–6 次；或超过 30%、不超过 50% 需人帮助}}
      - code: severe
        label:
          en: Incontinent every day or night, with some control left; or help with over half, but not all
          zh: 每天或每晚都有失禁，但未完全失控；或超过一半需人帮助，但不是全部
        options:
          - {value: 7, label: {en: "Incontinent once a day; or help with over 50%, up to 60%", zh: 每天失禁 1 次；或超过 50%、不超过 60% 需人帮助}}
          - {value: 8, label: {en: "Incontinent twice a day; or help with over 60%, up to 80%", zh: 每天失禁 2 次；或超过 60%、不超过 80% 需人帮助}}
          - {value: 9, label: {en: "Incontinent 3 or more times a day; or help with over 80%, but not all", zh: 每天失禁 3 次或更多；或超过 80% 需人帮助，但不是全部}}
      - code: complete
        label: &b620_10 {en: "No control, an indwelling catheter, or wholly dependent", zh: 完全不能控制、留置导尿，或完全依赖他人}
        options: [{value: 10, label: *b620_10}]

  - id: icf17_b710
    icf: b710
    kind: parts
    pick: any
    combine: mean
    direct: true
    name: {en: Mobility of joint functions, zh: 关节活动功能}
    ask:
      en: Rate the joints that are **limited on passive movement**.
      zh: 请评定**被动活动受限**的关节。
    help:
      en: |
        How far and how easily the joints move. Best assessed by a therapist.
        Includes: one joint, several or all; the spine, the large limb joints, and the small ones of hand and foot; hypermobility, frozen joints or shoulder, arthritis.
        Excludes: joint stability, control of voluntary movement.
        Test the passive range of the large joints on the affected side; you may keep to those that matter most for function. A loss of up to 10% scores 1, over 10% up to 20% scores 2, and so on; over 90% scores 10. The item is the rounded mean of the affected joints, so a joint with no loss is left out.
        If an early fracture prevents testing, mark it not assessed.
        Avoid 0 while there is room to improve.
      zh: |
        关节活动的范围和灵活程度。建议由治疗师评定。
        包括：单个、多个或全身关节；脊柱、肩、肘、腕、髋、膝、踝及手足小关节；关节活动过度、关节僵冻、冻结肩、关节炎。
        不包括：关节稳定性、随意运动控制。
        检查患侧大关节的被动活动范围，可只选对功能影响最大的关节。减少不超过 10% 评 1 分，超过 10%、不超过 20% 评 2 分，依此类推，超过 90% 评 10 分。本项取受累关节的平均分并四舍五入，无受限的关节不计入。
        骨折早期不能检查时，请标为未评定。
        仍有改善空间时，不宜评 0 分。
    parts:
      - {<<: *shoulder, id: left_shoulder, name: &left_shoulder {en: Left shoulder, zh: 左肩}}
      - {<<: *hinge, id: left_elbow, name: &left_elbow {en: Left elbow, zh: 左肘}}
      - {<<: *wrist, id: left_wrist, name: &left_wrist {en: Left wrist, zh: 左腕}}
      - {<<: *hip, id: left_hip, name: &left_hip {en: Left hip, zh: 左髋}}
      - {<<: *hinge, id: left_knee, name: &left_knee {en: Left knee, zh: 左膝}}
      - {<<: *ankle, id: left_ankle, name: &left_ankle {en: Left ankle, zh: 左踝}}
      - {<<: *shoulder, id: right_shoulder, name: &right_shoulder {en: Right shoulder, zh: 右肩}}
      - {<<: *hinge, id: right_elbow, name: &right_elbow {en: Right elbow, zh: 右肘}}
      - {<<: *wrist, id: right_wrist, name: &right_wrist {en: Right wrist, zh: 右腕}}
      - {<<: *hip, id: right_hip, name: &right_hip {en: Right hip, zh: 右髋}}
      - {<<: *hinge, id: right_knee, name: &right_knee {en: Right knee, zh: 右膝}}
      - {<<: *ankle, id: right_ankle, name: &right_ankle {en: Right ankle, zh: 右踝}}
      - <<: *joint
        id: cervical
        name: {en: Cervical spine, zh: 颈椎}
        parts:
          - {<<: *angle, id: flexion, normal: 45, name: {en: Flexion (normal 45°), zh: 前屈（正常 45°）}}
          - {<<: *angle, id: extension, normal: 45, name: {en: Extension (normal 45°), zh: 后伸（正常 45°）}}
          - {<<: *angle, id: lateral, normal: 45, name: {en: Side flexion (normal 45°), zh: 侧屈（正常 45°）}}
          - {<<: *angle, id: rotation, normal: 80, max: 120, name: {en: Rotation (normal 80°), zh: 旋转（正常 80°）}}
          - *lost
      - <<: *joint
        id: thoracolumbar
        name: {en: Thoracolumbar spine, zh: 胸腰椎}
        parts:
          - {<<: *angle, id: flexion, normal: 80, max: 120, name: {en: Flexion (normal 80°), zh: 前屈（正常 80°）}}
          - {<<: *angle, id: extension, normal: 30, name: {en: Extension (normal 30°), zh: 后伸（正常 30°）}}
          - {<<: *angle, id: lateral, normal: 40, name: {en: Side flexion (normal 40°), zh: 侧屈（正常 40°）}}
          - {<<: *angle, id: rotation, normal: 45, name: {en: Rotation (normal 45°), zh: 旋转（正常 45°）}}
          - *lost

  - id: icf17_b730
    icf: b730
    kind: parts
    pick: any
    combine: mean
    direct: true
    name: {en: Muscle power functions, zh: 肌肉力量功能}
    ask:
      en: Rate the areas that are **weak** on manual muscle testing.
      zh: 请用徒手肌力检查评定**肌力下降**的部位。
    help:
      en: |
        The force that a muscle or muscle group can produce. Assessed by a therapist.
        Includes: single muscles and groups, one limb, one side, the lower body, all limbs, the trunk, the whole body; weak small muscles of hands and feet, paresis, paralysis, mono-, hemi-, para- and quadriplegia, akinetic mutism.
        Excludes: muscle tone, muscle endurance.
        Test only what is affected: that side's arm and leg in hemiplegia, both legs in paraplegia. You may keep to the main impaired groups.
        Grade 5: normal. 4: against some resistance. 3: against gravity only. 2: with gravity removed. 1 or 0: no active movement.
        The item is the rounded mean of the affected areas, so an area of grade 5 is left out. If testing is unsafe, as with a fracture, mark it not assessed.
        Avoid 0 while there is room to improve.
      zh: |
        肌肉或肌群收缩产生的力量。由治疗师评定。
        包括：单块肌肉和肌群，单肢、一侧、下半身、四肢、躯干及全身；手足小肌肉无力、轻瘫、瘫痪、单瘫、偏瘫、截瘫、四肢瘫、无动性缄默。
        不包括：肌张力、肌肉耐力。
        只查受累部位：偏瘫查患侧上下肢，截瘫查双下肢。可只选主要受损肌群。
        5级：正常。4级：能抗部分阻力。3级：只能抗重力。2级：去除重力后能活动。1级或0级：无主动活动。
        本项取受累部位的平均分并四舍五入，5级的部位不计入。骨折等检查不安全时，请标为未评定。
        仍有改善空间时，不宜评 0 分。
    parts:
      - {<<: *muscles, id: left_shoulder, name: *left_shoulder}
      - {<<: *muscles, id: left_elbow, name: *left_elbow}
      - {<<: *muscles, id: left_wrist, name: *left_wrist}
      - {<<: *muscles, id: left_hip, name: *left_hip}
      - {<<: *muscles, id: left_knee, name: *left_knee}
      - {<<: *muscles, id: left_ankle, name: *left_ankle}
      - {<<: *muscles, id: right_shoulder, name: *right_shoulder}
      - {<<: *muscles, id: right_elbow, name: *right_elbow}
      - {<<: *muscles, id: right_wrist, name: *right_wrist}
      - {<<: *muscles, id: right_hip, name: *right_hip}
      - {<<: *muscles, id: right_knee, name: *right_knee}
      - {<<: *muscles, id: right_ankle, name: *right_ankle}

  - <<: *performance
    id: icf17_d230
    icf: d230
    name: {en: Carrying out daily routine, zh: 进行日常事务}
    ask:
      en: How much help does the patient need to **plan and carry out daily tasks** (washing the face, a small purchase, brushing teeth)?
      zh: 患者**计划并完成日常事务**（洗脸、小额购物、刷牙）需要多少帮助？
    help:
      en: |
        Planning the day's tasks, organising them and seeing them through.
        Includes: arm and hand tasks (laundry), reckoning (shopping, counting change), tasks with a sequence (brushing teeth).
        Teeth, 4 steps: toothpaste, water for rinsing, brushing, cleaning the mouth. Face, 3 steps: rubbing the towel with both hands, washing, wringing. Purchase, 1 step: buying online, ordering a meal by phone or, for an older patient, working out a small sum.
        The percentage decides. As a guide, help with 1 step is 4; 2 is 5; 3 is 6; 4–5 is 7; 6–7 is 8; all 8, with the patient only cooperating, is 9.
        Avoid 0 while there is room to improve.
      zh: |
        计划、安排并完成每天的事务。
        包括：上肢任务（洗衣）、计算任务（购物、找零）、有步骤的任务（刷牙）。
        刷牙 4 步：挤牙膏、接漱口水、刷牙、清洁口腔。洗脸 3 步：双手搓毛巾、洗脸、拧毛巾。购物 1 步：网购、手机点外卖，或老年患者算对小额账目。
        以百分比为准。步数仅供参考：1 步需帮助为 4 分，2 步为 5 分，3 步为 6 分，4–5 步为 7 分，6–7 步为 8 分，8 步都需帮助、只能配合为 9 分。
        仍有改善空间时，不宜评 0 分。
    levels: [*independent, *supervised, *helped_a_little, *helped_a_lot, *dependent]

  - <<: *performance
    id: icf17_d410
    icf: d410
    name: {en: Changing basic body position, zh: 改变身体的基本姿势}
    ask:
      en: How well can the patient **change position** (rolling, sitting up, standing up)?
      zh: 患者**改变体位**（翻身、坐起、站起）能做到哪一步？
    help:
      en: |
        Getting from one posture into another.
        Includes: getting out of lying, squatting, kneeling, sitting or standing; rolling over, bending, shifting one's weight.
        Excludes: transfers.
        Watch lying to sitting (rolling to sit up, shifting weight while seated), lying to standing, and sitting to standing. Rate the furthest change that the patient can make.
        Avoid 0 while there is room to improve.
      zh: |
        从一种姿势换到另一种姿势。
        包括：从卧、蹲、跪、坐、站改变姿势；翻身、弯腰、转移重心。
        不包括：移动自身（转移）。
        观察卧到坐（翻身坐起、坐位转移重心）、卧到站、坐到站，按患者能做到的最高一步评分。
        仍有改善空间时，不宜评 0 分。
    levels:
      - *independent
      - code: mild
        label: {en: Stands up from sitting with supervision or help, zh: 在监护或帮助下能从坐到站}
        options:
          - {value: 1, label: {en: Stands up with supervision or guidance, zh: 坐到站只需监护或指导}}
          - {value: 2, label: {en: Stands up with under 50% help, zh: 坐到站需要的帮助不足 50%}}
          - {value: 3, label: {en: Stands up with 50% help or more, zh: 坐到站需要 50% 或更多的帮助}}
      - code: moderate
        label: {en: "Can sit up from lying, but cannot stand up", zh: 能从卧到坐，但不能站起}
        options:
          - {value: 4, label: {en: Sits up with at most supervision or guidance, zh: 卧到坐至多需监护或指导}}
          - {value: 5, label: {en: Sits up with under 50% help, zh: 卧到坐需要的帮助不足 50%}}
          - {value: 6, label: {en: Sits up with 50% help or more, zh: 卧到坐需要 50% 或更多的帮助}}
      - code: severe
        label: {en: "Can roll over, but cannot sit up or stand up", zh: 能翻身，但不能坐起或站起}
        options:
          - {value: 7, label: {en: Rolls with at most supervision or guidance, zh: 翻身至多需监护或指导}}
          - {value: 8, label: {en: Rolls with under 50% help, zh: 翻身需要的帮助不足 50%}}
          - {value: 9, label: {en: Rolls with 50% help or more, zh: 翻身需要 50% 或更多的帮助}}
      - code: complete
        label: &d410_10 {en: Cannot change position at all, zh: 完全不能改变体位}
        options: [{value: 10, label: *d410_10}]

  - id: icf17_mobility
    routing: true
    name: {en: Walking or wheelchair, zh: 步行或轮椅}
    ask:
      en: Can the patient **walk**, even if only with an aid or with help?
      zh: 患者能**步行**吗？借助辅具或有人扶着走也算。
    help:
      en: Someone who can walk is rated on d450 Walking, even if they also use a wheelchair. Anyone else is rated on d465 Moving around using equipment.
      zh: 能步行的患者评 d450 步行，即使也用轮椅；不能步行的评 d465 利用设备到处移动。
    options:
      - {value: 1, label: {en: "Yes, can walk", zh: 能步行}, also: ["yes", can walk, 能]}
      - {value: 0, label: {en: "No, cannot walk", zh: 不能步行}, also: ["no", cannot walk, 不能]}

  - <<: *performance
    id: icf17_d450
    icf: d450
    when: {item: icf17_mobility, values: [1]}
    name: {en: Walking, zh: 步行}
    ask:
      en: How does the patient **walk on level ground**, and how far?
      zh: 患者在**平地上步行**的情况怎么样？能走多远？
    help:
      en: |
        Going step by step, with one foot on the ground at all times.
        Includes: short and long distances, with another's help or with aids.
        Excludes: transfers, other ways of moving around.
        Braces, prostheses and walking aids may be used. Needing a stick or frame is at least 1. Hands-on help is judged over 30 m. A 6-minute walk test can inform the rating. Where several criteria fit, the worst holds.
        Avoid 0 while there is room to improve.
      zh: |
        一步一步行走，始终有一只脚着地。
        包括：短距离和长距离步行，可有人帮助或使用辅具。
        不包括：移动自身（转移）、其他方式的到处移动。
        可穿戴支具、假肢或使用助行器具。需用手杖或助行器时至少评 1 分。动手帮助的程度按步行 30 米判断。可参考 6 分钟步行试验。同时符合几条标准时，以最重的为准。
        仍有改善空间时，不宜评 0 分。
    levels:
      - code: normal
        label: &d450_0 {en: "Over 400 m alone, with no risk of falling", zh: 独立步行超过 400 米，无跌倒风险}
        options: [{value: 0, label: *d450_0}]
      - code: mild
        label:
          en: No hands-on help, but a risk of falling, supervision, a stick or frame, or no more than 400 m
          zh: 不用人扶，但有跌倒风险、需监护、需手杖或助行器，或距离不超过 400 米
        options:
          - {value: 1, label: {en: Walks 100 m or more, zh: 能走 100 米或更远}}
          - {value: 2, label: {en: "Walks over 50 m, under 100 m", zh: 能走超过 50 米、不足 100 米}}
          - {value: 3, label: {en: Walks 50 m or less, zh: 能走不超过 50 米}}
      - code: moderate
        label: {en: "For 30 m, needs light help: one person, one hand", zh: 走 30 米需少量帮助：一人单手扶}
        options:
          - {value: 4, label: {en: "One hand, up to 30% help", zh: 单手扶，帮助不超过 30%}}
          - {value: 5, label: {en: "One hand, over 30%, up to 70% help", zh: 单手扶，帮助超过 30%、不超过 70%}}
          - {value: 6, label: {en: "One hand, over 70% help", zh: 单手扶，帮助超过 70%}}
      - code: severe
        label: {en: "For 30 m, needs much help: both hands or two people", zh: 走 30 米需大量帮助：双手扶或两人扶}
        options:
          - {value: 7, label: {en: "Two hands, up to 30% help", zh: 双手扶，帮助不超过 30%}}
          - {value: 8, label: {en: "Two hands, over 30%, up to 70% help", zh: 双手扶，帮助超过 30%、不超过 70%}}
          - {value: 9, label: {en: "Two hands, over 70% help, but not all", zh: 双手扶，帮助超过 70%，但不是全部}}
      - code: complete
        label: &d450_10 {en: Cannot walk; wholly dependent, zh: 不能步行，完全依赖他人}
        options: [{value: 10, label: *d450_10}]

  - <<: *performance
    id: icf17_d465
    icf: d465
    when: {item: icf17_mobility, values: [0]}
    name: {en: Moving around using equipment, zh: 利用设备到处移动}
    ask:
      en: How does the patient **get about in a wheelchair**, electric scooter or the like?
      zh: 患者**用轮椅**、电动代步车等设备移动的情况怎么样？
    help:
      en: |
        Getting from place to place with equipment made for it, such as a wheelchair.
        Excludes: transfers, walking, using transport, driving.
        Rate how the patient actually handles the equipment. It is not rated for someone who can walk. Help is the share of the journey for which another person lends a hand.
        Avoid 0 while there is room to improve.
      zh: |
        用轮椅等专门的设备从一处移动到另一处。
        不包括：移动自身（转移）、步行、乘坐交通工具、驾驶。
        按患者操控设备的实际表现评分。能步行的患者不评此项。“帮助”指全程中需他人动手的比例。
        仍有改善空间时，不宜评 0 分。
    levels:
      - code: normal
        label: &d465_0 {en: "400 m or more, alone", zh: 独立移动 400 米或更远}
        options: [{value: 0, label: *d465_0}]
      - code: mild
        label:
          en: No hands-on help, but needs supervision or guidance, or goes under 400 m
          zh: 无需他人动手，但需监护或指导，或移动不足 400 米
        options:
          - {value: 1, label: {en: Over 100 m outdoors, zh: 户外移动超过 100 米}}
          - {value: 2, label: {en: 50–100 m outdoors, zh: 户外移动 50–100 米}}
          - {value: 3, label: {en: "Indoors only, or under 50 m outdoors", zh: 只在室内移动，或户外不足 50 米}}
      - *helped_a_little
      - *helped_a_lot
      - *dependent

  - <<: *performance
    id: icf17_d510
    icf: d510
    name: {en: Washing oneself, zh: 盥洗自身}
    ask:
      en: |
        How much help does the patient need to **wash and dry**?
        9 parts: head; neck and face; arms; hands; chest and abdomen; back; legs; feet; perineum.
      zh: |
        患者**清洗并擦干身体**需要多少帮助？
        共 9 个部位：头、颈和面部、双上肢、双手、胸腹、背、双下肢、双脚、会阴。
    help:
      en: |
        Washing, rinsing and drying oneself: a shower, or the hands, feet, face or hair.
        Includes: washing parts of the body or all of it, and drying.
        Excludes: caring for body parts, toileting.
        With hands-on help, the count of parts decides. Help only with setting up or clearing away counts as supervision.
        Avoid 0 while there is room to improve.
      zh: |
        清洗、冲净并擦干身体，如洗澡、洗手、洗脚、洗脸、洗头。
        包括：清洗局部或全身，擦干身体。
        不包括：护理身体各部、如厕。
        需动手帮助时，以部位数为准。只需帮忙准备或收拾的，按监护计。
        仍有改善空间时，不宜评 0 分。
    levels:
      - *independent
      - <<: *supervised
        label: {en: "Only supervision, prompts, or help to set up or clear away", zh: 只需监护、提示，或帮忙准备、收拾}
      - code: moderate
        label: {en: Hands-on help with 1–3 parts, zh: 1–3 个部位需动手帮助}
        options:
          - {value: 4, label: {en: Help with 1 part, zh: 有 1 个部位需帮助}}
          - {value: 5, label: {en: Help with 2 parts, zh: 有 2 个部位需帮助}}
          - {value: 6, label: {en: Help with 3 parts, zh: 有 3 个部位需帮助}}
      - code: severe
        label: {en: "Hands-on help with 4–9 parts, but joins in", zh: 4–9 个部位需动手帮助，但能参与}
        options:
          - {value: 7, label: {en: Help with 4–5 parts, zh: 有 4–5 个部位需帮助}}
          - {value: 8, label: {en: Help with 6–7 parts, zh: 有 6–7 个部位需帮助}}
          - {value: 9, label: {en: Help with 8–9 parts, zh: 有 8–9 个部位需帮助}}
      - *dependent

  - <<: *performance
    id: icf17_d530
    icf: d530
    name: {en: Toileting, zh: 如厕}
    ask:
      en: |
        How much help does the patient need to **use the toilet**?
        7 steps: trousers down; sitting down; passing urine or stool; wiping; standing up; trousers up; flushing.
      zh: |
        患者**如厕**需要多少帮助？
        共 7 步：脱裤、坐下、排便排尿、擦拭、站起、穿裤、冲水。
    help:
      en: |
        Planning and managing urination, defecation and menstruation, and cleaning oneself afterwards.
        Includes: regulating urination and defecation, menstrual care.
        Excludes: washing oneself, caring for body parts.
        With hands-on help, the count of steps decides. Help with all 7 scores 10.
        Avoid 0 while there is room to improve.
      zh: |
        安排并完成排尿、排便和经期处理，事后清洁自己。
        包括：控制排尿和排便、经期护理。
        不包括：盥洗自身、护理身体各部。
        需动手帮助时，以步数为准。7 步都需帮助评 10 分。
        仍有改善空间时，不宜评 0 分。
    levels:
      - *independent
      - *supervised
      - code: moderate
        label: {en: Hands-on help with 1–3 steps, zh: 1–3 步需动手帮助}
        options:
          - {value: 4, label: {en: Help with 1 step, zh: 有 1 步需帮助}}
          - &two_steps {value: 5, label: {en: Help with 2 steps, zh: 有 2 步需帮助}}
          - &three_steps {value: 6, label: {en: Help with 3 steps, zh: 有 3 步需帮助}}
      - code: severe
        label: {en: Hands-on help with 4–6 steps, zh: 4–6 步需动手帮助}
        options:
          - &four_steps {value: 7, label: {en: Help with 4 steps, zh: 有 4 步需帮助}}
          - &five_steps {value: 8, label: {en: Help with 5 steps, zh: 有 5 步需帮助}}
          - {value: 9, label: {en: Help with 6 steps, zh: 有 6 步需帮助}}
      - code: complete
        label: &d530_10 {en: "Wholly dependent: help with all 7 steps", zh: 完全依赖他人，7 步都需帮助}
        options: [{value: 10, label: *d530_10}]

  - <<: *performance
    id: icf17_d540
    icf: d540
    name: {en: Dressing, zh: 穿着}
    ask:
      en: |
        How much help does the patient need to **dress and undress**?
        6 steps: top on; trousers on; top off; trousers off; socks on and off; shoes on and off.
      zh: |
        患者**穿脱衣物**需要多少帮助？
        共 6 步：穿上衣、穿裤子、脱上衣、脱裤子、穿脱袜子、穿脱鞋。
    help:
      en: |
        Picking clothes and footwear to suit the weather and the setting, and getting them on and off properly.
        Includes: choosing, putting on, fastening and taking off; any orthosis or prosthesis that is needed.
        With hands-on help, the count of steps decides. Where several criteria fit, the worst holds.
        Avoid 0 while there is room to improve.
      zh: |
        按天气和场合选择衣物鞋袜，并妥当地穿上、脱下。
        包括：选择、穿上、系扣、脱下衣物；必要时含矫形器和假肢。
        需动手帮助时，以步数为准。同时符合几条标准时，以最重的为准。
        仍有改善空间时，不宜评 0 分。
    levels:
      - *independent
      - *supervised
      - code: moderate
        label: {en: "Hands-on help with 1–3 steps, or with fastenings", zh: 1–3 步或系扣等精细动作需动手帮助}
        options:
          - {value: 4, label: {en: "Help with 1 step, or only with buttons, laces or zips", zh: 1 步需帮助，或只有扣扣子、系鞋带、拉拉链需帮助}}
          - *two_steps
          - *three_steps
      - code: severe
        label: {en: "Hands-on help with 4–6 steps, but cooperates", zh: 4–6 步需动手帮助，但能配合}
        options:
          - *four_steps
          - *five_steps
          - {value: 9, label: {en: Help with all 6 steps; cooperates a little, zh: 6 步都需帮助，能稍作配合}}
      - code: complete
        label: &d540_10 {en: Wholly dependent and cannot cooperate, zh: 完全依赖他人，不能配合}
        options: [{value: 10, label: *d540_10}]

  - <<: *performance
    id: icf17_d550
    icf: d550
    name: {en: Eating, zh: 进食}
    ask:
      en: How does the patient manage **eating** (food to mouth, chewing, swallowing)? Take the worst that fits.
      zh: 患者**进食**（送入口中、咀嚼、吞咽）的情况怎么样？以符合的最重一项为准。
    help:
      en: |
        Getting food to the mouth with suitable utensils, chewing it and swallowing it.
        Excludes: drinking, preparing the meal.
        Help means help with eating or with intermittent tube feeding. Rate what happens: a patient who could eat and swallow alone but is usually fed scores 7–9. Where several criteria fit, the worst holds.
        Avoid 0 while there is room to improve.
      zh: |
        用合适的餐具把食物送入口中，咀嚼并咽下。
        不包括：饮水、备餐。
        “帮助”指协助进食或间歇管饲。按实际表现评分：有能力自己进食和吞咽、但通常由人喂食的，评 7–9 分。同时符合几条标准时，以最重的为准。
        仍有改善空间时，不宜评 0 分。
    levels:
      - code: normal
        label: &d550_0 {en: "Eats alone with utensils, and never chokes", zh: 独立用餐具进食，无呛咳}
        options: [{value: 0, label: *d550_0}]
      - code: mild
        label:
          en: No hands-on help or choking, but supervision, prompts, aids or intermittent tube feeding
          zh: 无需他人动手，无呛咳，但需监护、提示、辅具或间歇管饲
        options:
          - value: 1
            label:
              en: Supervision or prompts for up to 30%; or manages aids or tube feeds alone
              zh: 不超过 30% 的过程需监护或提示；或独立使用辅具、间歇管饲
          - *supervised_2
          - *supervised_3
      - code: moderate
        label: {en: Help with up to half; or chokes less than daily, zh: 不超过一半需人帮助；或有呛咳但不是每天}
        options:
          - {value: 4, label: {en: Help with up to 10%; or chokes up to twice a week, zh: 不超过 10% 需人帮助；或每周呛咳不超过 2 次}}
          - {value: 5, label: {en: "Help with over 10%, up to 30%; or chokes 3–4 times a week", zh: 超过 10%、不超过 30% 需人帮助；或每周呛咳 3–4 次}}
          - {value: 6, label: {en: "Help with over 30%, up to 50%; or chokes 5–6 times a week", zh: 超过 30%、不超过 50% 需人帮助；或每周呛咳 5–6 次}}
      - code: severe
        label: {en: Help with over half; or chokes daily, zh: 超过一半需人帮助；或每天呛咳}
        options:
          - {value: 7, label: {en: "Help with over 50%, up to 60%; or chokes daily, up to once a meal", zh: 超过 50%、不超过 60% 需人帮助；或每天呛咳，每餐不超过 1 次}}
          - {value: 8, label: {en: "Help with over 60%, up to 80%; or chokes twice a meal", zh: 超过 60%、不超过 80% 需人帮助；或每餐呛咳 2 次}}
          - {value: 9, label: {en: Help with over 80%; or chokes 3 or more times a meal, zh: 超过 80% 需人帮助；或每餐呛咳 3 次或更多}}
      - code: complete
        label: &d550_10
          en: Cannot self-feed at all, cannot swallow safely, or has an indwelling feeding tube
          zh: 完全不能自己进食、不能安全吞咽，或留置喂养管
        options: [{value: 10, label: *d550_10}]

  - id: icf17_d710
    icf: d710
    kind: parts
    combine: sum
    direct: true
    name: {en: Basic interpersonal interactions, zh: 基本人际交往}
    ask:
      en: How does the patient **communicate with others**? Five short tests, each 0–2, are added up.
      zh: 患者**与人交流**的情况怎么样？共五个小测试，每项 0–2 分，相加得分。
    help:
      en: |
        Dealing with people in a way that suits the setting and social custom.
        Includes: showing respect, warmth, appreciation and tolerance; responding to criticism and social cues; fitting physical contact.
        The test questions are suggestions. As you talk, note initiative, appropriateness, and how well speech is organised and expressed.
        Avoid 0 while there is room to improve.
      zh: |
        以符合场合和社会习惯的方式与人交往。
        包括：表达尊重、热情、感谢和宽容；回应批评和社交暗示；恰当的身体接触。
        测试题仅供参考。交谈时请留意患者的主动性、得体程度、语言组织和表达能力。
        仍有改善空间时，不宜评 0 分。
    parts:
      - id: fluency
        name: {en: Fluency, zh: 表达流畅性}
        ask:
          en: Ask the patient's **name**, **where they live** and **their work**. How do they answer?
          zh: 请向患者提问：**叫什么名字**、**住在哪里**、**做什么工作**。回答得怎么样？
        options:
          - {value: 0, label: {en: Fluent and all correct, zh: 流畅，全部正确}}
          - {value: 1, label: {en: "Fairly fluent but slow, or 1–2 wrong", zh: 较流畅但反应慢，或答错 1–2 题}}
          - {value: 2, label: {en: "Struggles to speak, uses wrong phrases, or cannot answer", zh: 表达困难、词句错误，或不能回答}}
      - id: comprehension
        name: {en: Listening comprehension, zh: 听理解}
        ask:
          en: "Ask three yes-or-no questions: whether **it is May**, whether they **live in Shanghai**, whether they **are a doctor**."
          zh: 请患者回答是或不是：**现在是五月吗**？**您住在上海吗**？**您是医生吗**？
        options:
          - {value: 0, label: {en: All 3 correct, zh: 三题全对}}
          - {value: 1, label: {en: One or two wrong, zh: 答错一两题}}
          - {value: 2, label: {en: "All wrong, or no answer", zh: 全错或不能回答}}
      - id: instructions
        name: {en: Following instructions, zh: 执行指令}
        ask:
          en: Have the patient **lift the right hand**, **shut their eyes**, and **point to the window and then the door**.
          zh: 请患者**举起右手**、**闭上眼睛**、**先指窗户再指门**。
        options:
          - {value: 0, label: {en: Does all 3 correctly, zh: 三个指令全部做对}}
          - {value: 1, label: {en: "Needs more explanation, or gets 1–2 wrong", zh: 需要再解释，或做错 1–2 个}}
          - {value: 2, label: {en: Cannot understand or do any, zh: 听不懂，都不能完成}}
      - id: repetition
        name: {en: Repetition, zh: 复述}
        ask:
          en: Have the patient repeat “**Turn round and shut the door, please**”.
          zh: 请患者跟着说：“**请转过身把门关上**”。
        options:
          - {value: 0, label: {en: Repeats it correctly, zh: 复述完全正确}}
          - {value: 1, label: {en: "Partly, needing prompts", zh: 部分困难，需要提示}}
          - {value: 2, label: {en: Cannot repeat it, zh: 完全不能复述}}
      - id: naming
        name: {en: Naming, zh: 命名}
        ask:
          en: Show a **fountain pen**, a **mobile phone** and a **watch**, and have the patient name each.
          zh: 出示**钢笔**、**手机**、**手表**，请患者说出名称。
        options:
          - {value: 0, label: {en: Names all 3, zh: 三样全对}}
          - {value: 1, label: {en: Names one or two, zh: 说对一两样}}
          - {value: 2, label: {en: Names none, zh: 一样也说不出}}

scores:
  - id: icf17_sum
    name: {en: Sum of rated items, zh: 已评类目总分}
    rule: sum
    missing: rated
    headline: true
  - id: icf17_rated
    name: {en: Items rated, zh: 已评类目数}
    rule: count
alerts:
  - {item: icf17_b280, at_least: 7, label: {en: Severe pain, zh: 重度疼痛}}
