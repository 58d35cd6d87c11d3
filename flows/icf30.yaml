id: icf30
version: 1
title: {en: Everyday life, zh: 日常生活状况}
name: {en: ICF-RS 30, zh: ICF-RS 30}
intro:
  en: Some questions about your body, your daily activities and your life with others. A few are personal. You can skip any of them.
  zh: 想了解一下您的身体、日常活动和与人相处的情况。有几个问题比较私人，不想回答的都可以跳过。
  caregiver:
    en: Some questions about the patient's body, daily activities and life with others. A few are personal. You can skip any of them.
    zh: 想了解一下患者的身体、日常活动和与人相处的情况。有几个问题比较私人，不想回答的都可以跳过。
  clinician:
    en: 30 categories, each from 0 (no problem) to 4 (complete problem). A rating of 0–10 or a count of sites is banded for you. Not specified (8) and not applicable (9) are never summed.
    zh: 共 30 个类目，每项从 0（没有问题）到 4（完全问题）。0–10 评分和部位数会自动换算。未特指（8）和不适用（9）不计入总分。
recall: {en: At present, zh: 目前}
recall_days: 14
minutes: 12
better: lower
respondents: [patient, caregiver, clinician]
source: The Chinese assessment standards of the ICF Rehabilitation Set (ICF-RS), 30 categories.
rights: ICF is the copyright of the World Health Organization.
unrated:
  - value: 8
    code: not_specified
    label: {en: Cannot say, zh: 说不清, clinician: {en: Not specified, zh: 未特指}}
  - value: 9
    code: not_applicable
    label: {en: Not applicable, zh: 不适用}
item_bands:
  - {id: none, at_least: 0, label: {en: none, zh: 无}}
  - {id: mild, at_least: 1, label: {en: mild, zh: 轻度}}
  - {id: moderate, at_least: 2, label: {en: moderate, zh: 中度}}
  - {id: severe, at_least: 3, label: {en: severe, zh: 重度}}
  - {id: complete, at_least: 4, label: {en: complete, zh: 完全}}

shared:
  rating: &rating
    kind: rating
    low: {en: No problem, zh: 没有问题}
    high: {en: Worst possible problem, zh: 问题严重到极点}
    cuts:
      - {up_to: 0, value: 0}
      - {up_to: 2, value: 1}
      - {up_to: 4, value: 2}
      - {up_to: 9, value: 3}
      - {up_to: 10, value: 4}
  sites: &sites
    kind: checklist
    respondents: [clinician]
    sites:
      - {code: left_shoulder, label: {en: Left shoulder, zh: 左肩}}
      - {code: left_elbow, label: {en: Left elbow, zh: 左肘}}
      - {code: left_wrist, label: {en: Left wrist, zh: 左腕}}
      - {code: left_hand, label: {en: Left hand, zh: 左手}}
      - {code: left_hip, label: {en: Left hip, zh: 左髋}}
      - {code: left_knee, label: {en: Left knee, zh: 左膝}}
      - {code: left_ankle, label: {en: Left ankle, zh: 左踝}}
      - {code: left_foot, label: {en: Left foot, zh: 左足}}
      - {code: right_shoulder, label: {en: Right shoulder, zh: 右肩}}
      - {code: right_elbow, label: {en: Right elbow, zh: 右肘}}
      - {code: right_wrist, label: {en: Right wrist, zh: 右腕}}
      - {code: right_hand, label: {en: Right hand, zh: 右手}}
      - {code: right_hip, label: {en: Right hip, zh: 右髋}}
      - {code: right_knee, label: {en: Right knee, zh: 右膝}}
      - {code: right_ankle, label: {en: Right ankle, zh: 右踝}}
      - {code: right_foot, label: {en: Right foot, zh: 右足}}
      - {code: neck, label: {en: Neck, zh: 颈}}
      - {code: trunk, label: {en: Trunk, zh: 躯干}}
    cuts:
      - {up_to: 0, value: 0}
      - {up_to: 4, value: 1}
      - {up_to: 8, value: 2}
      - {up_to: 17, value: 3}
      - {up_to: 18, value: 4}
    help:
      en: The count of sites gives the qualifier. None is 0; 1–4 is 1; 5–8 is 2; 9–17 is 3; all 18 is 4.
      zh: 按部位数定级：没有为 0，1–4 个为 1，5–8 个为 2，9–17 个为 3，18 个全有为 4。
  affected: &affected
    - {value: 0, label: {en: Not at all, zh: 没有影响}}
    - {value: 1, label: {en: Mildly, zh: 有一点影响}}
    - {value: 2, label: {en: Moderately, zh: 有中等影响}}
    - {value: 3, label: {en: Severely, zh: 影响很大}}
    - {value: 4, label: {en: Completely, zh: 完全受影响}}
  able: &able
    - {value: 0, label: {en: Completely, zh: 完全能做}}
    - {value: 1, label: {en: Mostly, zh: 大部分能做}}
    - {value: 2, label: {en: Moderately, zh: 能做一部分}}
    - {value: 3, label: {en: A little, zh: 只能做一点}}
    - &unable {value: 4, label: {en: Not at all, zh: 完全做不了}}
  supported: &supported
    - {value: 0, label: {en: Fully without help, zh: 完全不用人帮}}
    - {value: 1, label: {en: Mostly without help, zh: 大多不用人帮}}
    - &with_help {value: 2, label: {en: Only with some help, zh: 需要有人帮一帮}}
    - &with_support {value: 3, label: {en: Only with constant support, zh: 需要一直有人帮}}
    - *unable
  self_care: &self_care
    - &alone {value: 0, label: {en: "Alone, with no help, prompts or watching", zh: 自己完成，不用人帮、提醒或看着}}
    - &set_up
      value: 1
      label:
        en: Only needs help to set up or tidy away, or someone to watch or prompt for safety
        zh: 只需帮忙准备、收拾，或为了安全要人看着、提醒
    - &under_half {value: 2, label: {en: Help with less than half of it, zh: 大部分自己做，不到一半要人帮}}
    - &half_or_more {value: 3, label: {en: "Help with half or more, but not all", zh: 能做一些，一半或更多要人帮}}
    - {value: 4, label: {en: Others do all of it, zh: 完全靠别人}}
  usual_day: &usual_day
    en: Choose what happens on an ordinary day. Any way of doing it counts.
    zh: 请按平时的实际情况选，用什么办法做到都算。

items:
  - id: icf30_b130
    icf: b130
    name: {en: Energy and drive functions, zh: 能量和驱力功能}
    ask:
      en: How much **energy** do you have?
      zh: 您的**精力**怎么样？
      caregiver: {en: "How much **energy** does the patient have?", zh: 患者的**精力**怎么样？}
    help: {en: Think of the strength and the will to get things done., zh: 指有没有力气、有没有劲头去做事。}
    options:
      - {value: 0, label: {en: Full of energy, zh: 精力非常充沛}}
      - {value: 1, label: {en: A good deal, zh: 精力比较充沛}}
      - {value: 2, label: {en: A moderate amount, zh: 精力一般}}
      - {value: 3, label: {en: A little, zh: 只有一点精力}}
      - {value: 4, label: {en: None at all, zh: 完全没有精力}}

  - id: icf30_d920
    icf: d920
    name: {en: Recreation and leisure, zh: 娱乐和休闲}
    ask:
      en: How much does your physical condition limit your **hobbies and leisure**?
      zh: 身体状况对您的**娱乐和休闲**影响有多大？
      caregiver:
        en: How much does the patient's physical condition limit their **hobbies and leisure**?
        zh: 身体状况对患者的**娱乐和休闲**影响有多大？
    help: {en: Anything done for pleasure or to relax counts., zh: 为了开心或放松而做的事都算。}
    options: *affected

  - id: icf30_d850
    icf: d850
    name: {en: Remunerative employment, zh: 有报酬的就业}
    ask:
      en: How much does your health affect **what you earn from work**?
      zh: 健康状况对您的**工作收入**影响有多大？
      caregiver:
        en: How much does the patient's health affect **what they earn from work**?
        zh: 健康状况对患者的**工作收入**影响有多大？
    help:
      en: This is about paid work. For someone who had retired before the illness, choose “Not applicable”.
      zh: 这里指有报酬的工作。生病前就已退休的，请选“不适用”。
    options: *affected

  - id: icf30_d570
    icf: d570
    name: {en: Looking after one's health, zh: 照顾个人健康}
    ask:
      en: How well can you **look after your own health**?
      zh: 您能**照顾好自己的健康**吗？
      caregiver: {en: "How well can the patient **look after their own health**?", zh: 患者能**照顾好自己的健康**吗？}
    help: {en: "For example, eating well, keeping active and following medical advice.", zh: 比如合理饮食、适当活动、按医嘱去做。}
    options: *supported

  - <<: *rating
    id: icf30_b134
    icf: b134
    name: {en: Sleep functions, zh: 睡眠功能}
    ask:
      en: How much trouble do you have with **sleep**?
      zh: 您的**睡眠**问题有多严重？
      caregiver: {en: "How much trouble does the patient have with **sleep**?", zh: 患者的**睡眠**问题有多严重？}
    help: {en: "Think of falling asleep, staying asleep and how good the sleep is.", zh: 请想想入睡难不难、容不容易醒、睡得香不香。}

  - <<: *rating
    id: icf30_b640
    icf: b640
    name: {en: Sexual functions, zh: 性功能}
    ask:
      en: How much trouble do you have with **sexual function** (desire, erection or vaginal wetness, reaching orgasm, and satisfaction from it)?
      zh: 您在**性功能**方面的问题有多严重（性欲、勃起或阴道润滑、达到高潮、高潮的满足感）？
      caregiver:
        en: How much trouble does the patient have with **sexual function** (desire, erection or vaginal wetness, reaching orgasm, and satisfaction from it)?
        zh: 患者在**性功能**方面的问题有多严重（性欲、勃起或阴道润滑、达到高潮、高潮的满足感）？
    help: &personal
      en: This is personal. It is fine to skip it, or to choose “Not applicable”.
      zh: 这个问题比较私人，可以跳过，也可以选“不适用”。

  # The source lists these options worst first; here, as everywhere, no problem is 0.
  - id: icf30_b620
    icf: b620
    name: {en: Urination functions, zh: 排尿功能}
    ask:
      en: How much trouble do you have **passing urine**, such as passing too much, being unable to empty, or leaking?
      zh: 您**小便**方面的问题有多严重？比如尿多、尿不出来、漏尿。
      caregiver:
        en: How much trouble does the patient have **passing urine**, such as passing too much, being unable to empty, or leaking?
        zh: 患者**小便**方面的问题有多严重？比如尿多、尿不出来、漏尿。
    help: {en: Count the day and the night., zh: 白天和夜里的情况都算。}
    options:
      - {value: 0, label: {en: No trouble, zh: 没有问题}, also: [Not at all, 没有]}
      - {value: 1, label: {en: A little trouble, zh: 有一点问题}, also: [A little, 有一点]}
      - {value: 2, label: {en: Moderate trouble, zh: 有中等问题}}
      - {value: 3, label: {en: A lot of trouble, zh: 问题很大}}
      - {value: 4, label: {en: Worst possible trouble, zh: 问题严重到极点}}

  - id: icf30_d230
    icf: d230
    name: {en: Carrying out daily routine, zh: 进行日常事务}
    ask:
      en: How well can you **organise and get through your daily routine**?
      zh: 您能**安排并做完每天的日常事务**吗？
      caregiver:
        en: How well can the patient **organise and get through their daily routine**?
        zh: 患者能**安排并做完每天的日常事务**吗？
    help: {en: Think of planning the day's usual tasks and finishing them., zh: 指把每天要做的事安排好，并且做完。}
    options:
      - {value: 0, label: {en: Without help, zh: 自己能完成}}
      - {value: 1, label: {en: "Without help, with breaks", zh: 自己能完成，但要歇一歇}}
      - *with_help
      - *with_support
      - *unable

  - id: icf30_d240
    icf: d240
    name: {en: Handling stress and other psychological demands, zh: 控制应激和其他心理需求}
    ask:
      en: How well can you **cope with stress** and keep your feelings under control?
      zh: 您能**应对压力**、控制好情绪吗？
      caregiver:
        en: How well can the patient **cope with stress** and keep their feelings under control?
        zh: 患者能**应对压力**、控制好情绪吗？
    help: {en: Think of times of pressure or when something goes wrong., zh: 请想想有压力或遇到不顺心的事的时候。}
    options: *supported

  - id: icf30_d470
    icf: d470
    name: {en: Using transportation, zh: 利用交通工具}
    ask:
      en: How well can you **use transport**, such as a car, bus, bicycle, train, ship or plane?
      zh: 您能**使用交通工具**吗？比如汽车、公交车、自行车、火车、轮船、飞机。
      caregiver:
        en: How well can the patient **use transport**, such as a car, bus, bicycle, train, ship or plane?
        zh: 患者能**使用交通工具**吗？比如汽车、公交车、自行车、火车、轮船、飞机。
    help: {en: Travelling as a passenger counts., zh: 作为乘客乘坐也算。}
    options:
      - {value: 0, label: {en: "All of them, without help", zh: 每一种都不用人帮}}
      - {value: 1, label: {en: "At least one without help, but not all", zh: 至少一种不用人帮，但不是每一种}}
      - {value: 2, label: {en: "At least one, with some help", zh: 有人帮一帮，能用至少一种}}
      - {value: 3, label: {en: "At least one, with constant support", zh: 一直有人帮，才能用至少一种}}
      - {value: 4, label: {en: None of them, zh: 一种也用不了}}

  - id: icf30_d640
    icf: d640
    name: {en: Doing housework, zh: 做家务}
    ask:
      en: How well can you **do housework**, such as washing, using appliances and taking out rubbish? Leave out cooking.
      zh: 您能**做家务**吗？比如洗洗涮涮、用家电、倒垃圾，做饭不算。
      caregiver:
        en: How well can the patient **do housework**, such as washing, using appliances and taking out rubbish? Leave out cooking.
        zh: 患者能**做家务**吗？比如洗洗涮涮、用家电、倒垃圾，做饭不算。
    help: &overall {en: Choose one answer for these tasks as a whole., zh: 请把这些事合在一起，选一个总的情况。}
    options: *able

  - id: icf30_d660
    icf: d660
    name: {en: Assisting others, zh: 帮助别人}
    ask:
      en: How well can you **help other people** with self-care, moving about, communicating, relationships, meals or health? Leave out paid work.
      zh: 您能**帮助别人**吗？比如帮人自理、走动、沟通、与人相处、吃好饭、保持健康，有报酬的工作不算。
      caregiver:
        en: How well can the patient **help other people** with self-care, moving about, communicating, relationships, meals or health? Leave out paid work.
        zh: 患者能**帮助别人**吗？比如帮人自理、走动、沟通、与人相处、吃好饭、保持健康，有报酬的工作不算。
    help: *overall
    options: *able

  - id: icf30_d710
    icf: d710
    respondents: [clinician]
    name: {en: Basic interpersonal interactions, zh: 基本人际交往}
    ask:
      en: In your judgement, how much of a problem has the patient in **interacting with people** (speech, physical contact, responses, facial expression)?
      zh: 据您判断，患者**与人交往**（语言、身体接触、回应、面部表情）有多大问题？
    help: {en: Judge from what you see and hear during the interview., zh: 请根据访谈中的观察来判断。}
    options:
      - {value: 0, label: {en: No problem, zh: 没有问题}}
      - {value: 1, label: {en: Mild problem, zh: 轻度问题}}
      - {value: 2, label: {en: Moderate problem, zh: 中度问题}}
      - {value: 3, label: {en: Severe problem, zh: 重度问题}}
      - {value: 4, label: {en: Complete problem, zh: 完全问题}}

  - <<: *rating
    id: icf30_d770
    icf: d770
    name: {en: Intimate relationships, zh: 亲密关系}
    ask:
      en: How much trouble is there in your **relationship with your spouse or partner**?
      zh: 您**和配偶或伴侣的关系**有多大问题？
      caregiver:
        en: How much trouble is there in the patient's **relationship with their spouse or partner**?
        zh: 患者**和配偶或伴侣的关系**有多大问题？
    help: *personal

  - <<: *rating
    id: icf30_b280
    icf: b280
    name: {en: Sensation of pain, zh: 痛觉}
    ask:
      en: How bad is your **pain**?
      zh: 您**疼**得有多厉害？
      caregiver: {en: "How bad is the patient's **pain**?", zh: 患者**疼**得有多厉害？}
    low: {en: No pain, zh: 一点也不疼}
    high: {en: Unbearable pain, zh: 疼得无法忍受}
    help: {en: Count pain anywhere in the body., zh: 身上任何地方的疼都算。}

  - id: icf30_b455
    icf: b455
    respondents: [clinician]
    name: {en: Exercise tolerance functions, zh: 运动耐受功能}
    ask:
      en: Where does **cardiovascular capacity** limit the patient? Using an aid makes no difference to the score.
      zh: 患者的活动在什么情况下受**心血管耐力**限制？使用辅具不影响评分。
    help: {en: "Where several fit, choose the worst.", zh: 符合几项时，选最重的一项。}
    options:
      - {value: 0, label: {en: No limit, zh: 不受限}}
      - {value: 1, label: {en: Climbing stairs, zh: 上楼梯时受限}}
      - {value: 2, label: {en: Walking along a corridor, zh: 在走廊步行时受限}}
      - {value: 3, label: {en: Walking within a room, zh: 在房间内步行时受限}}
      - {value: 4, label: {en: Can only lie down, zh: 严重受限，只能卧床}}

  - id: icf30_d410
    icf: d410
    name: {en: Changing basic body position, zh: 改变身体的基本姿势}
    ask:
      en: |
        In how many of these 7 ways can you **change position without help**?
        Lying down, squatting, kneeling, sitting, standing, bending, shifting your weight.
      zh: |
        下面 7 种姿势，您**不用人帮就能变换**的有几种？
        躺、蹲、跪、坐、站、弯腰、转移重心。
      caregiver:
        en: |
          In how many of these 7 ways can the patient **change position without help**?
          Lying down, squatting, kneeling, sitting, standing, bending, shifting their weight.
        zh: |
          下面 7 种姿势，患者**不用人帮就能变换**的有几种？
          躺、蹲、跪、坐、站、弯腰、转移重心。
    help: &no_need_to_try
      en: Go by what is already known. There is no need to try any of them now.
      zh: 按平时了解的情况回答就好，不用现在去试。
    # Lettered, because a typed 3 could be a count or the qualifier 3.
    lettered: true
    options:
      - {value: 0, label: {en: All seven, zh: 七种都能}}
      - {value: 1, label: {en: Six of them, zh: 六种}}
      - {value: 2, label: {en: Four or five of them, zh: 四到五种}}
      - {value: 3, label: {en: One to three of them, zh: 一到三种}}
      - &none_of_them {value: 4, label: {en: None of them, zh: 一种也不能}}

  - id: icf30_d415
    icf: d415
    name: {en: Maintaining a body position, zh: 保持一种身体姿势}
    ask:
      en: |
        How many of these 4 positions can you **hold without help**?
        Kneeling, squatting, sitting, standing.
      zh: |
        下面 4 种姿势，您**不用人帮就能保持**的有几种？
        跪、蹲、坐、站。
      caregiver:
        en: |
          How many of these 4 positions can the patient **hold without help**?
          Kneeling, squatting, sitting, standing.
        zh: |
          下面 4 种姿势，患者**不用人帮就能保持**的有几种？
          跪、蹲、坐、站。
    help: *no_need_to_try
    lettered: true
    options:
      - {value: 0, label: {en: All four, zh: 四种都能}}
      - &three {value: 1, label: {en: Three of them, zh: 三种}}
      - &two {value: 2, label: {en: Two of them, zh: 两种}}
      - &one {value: 3, label: {en: One of them, zh: 一种}}
      - *none_of_them

  - id: icf30_d455
    icf: d455
    name: {en: Moving around, zh: 到处移动}
    ask:
      en: |
        How many of these 6 can you **do without help**?
        Crawling, climbing, running, jogging, jumping, swimming.
      zh: |
        下面 6 种活动，您**不用人帮就能做**的有几种？
        爬行、攀登、奔跑、慢跑、跳跃、游泳。
      caregiver:
        en: |
          How many of these 6 can the patient **do without help**?
          Crawling, climbing, running, jogging, jumping, swimming.
        zh: |
          下面 6 种活动，患者**不用人帮就能做**的有几种？
          爬行、攀登、奔跑、慢跑、跳跃、游泳。
    help: *no_need_to_try
    lettered: true
    options:
      - {value: 0, label: {en: Four or more, zh: 四种或更多}}
      - *three
      - *two
      - *one
      - *none_of_them

  - <<: *sites
    id: icf30_b710
    icf: b710
    name: {en: Mobility of joint functions, zh: 关节活动功能}
    ask: {en: "At which sites is **joint movement restricted**?", zh: 哪些部位的**关节活动受限**？}

  - <<: *sites
    id: icf30_b730
    icf: b730
    name: {en: Muscle power functions, zh: 肌肉力量功能}
    ask: {en: "At which sites is **power below grade 4** on manual muscle testing?", zh: 徒手肌力检查，哪些部位的**肌力低于 4 级**？}

  - id: icf30_d510
    icf: d510
    name: {en: Washing oneself, zh: 盥洗自身}
    ask:
      en: How do you manage a **bath or shower** (washing, rinsing and drying from neck to feet)?
      zh: 您**洗澡**（从脖子到脚，洗、冲、擦干）的情况怎么样？
      caregiver:
        en: How does the patient manage a **bath or shower** (washing, rinsing and drying from neck to feet)?
        zh: 患者**洗澡**（从脖子到脚，洗、冲、擦干）的情况怎么样？
    help: *usual_day
    options: *self_care

  - id: icf30_d520
    icf: d520
    name: {en: Caring for body parts, zh: 护理身体各部}
    ask:
      en: How do you manage **grooming** (washing face and hands, combing hair, cleaning teeth or dentures, and any shaving or make-up)?
      zh: 您**梳洗**（洗脸、洗手、梳头、刷牙或清洁假牙，以及需要时刮胡子、化妆）的情况怎么样？
      caregiver:
        en: How does the patient manage **grooming** (washing face and hands, combing hair, cleaning teeth or dentures, and any shaving or make-up)?
        zh: 患者**梳洗**（洗脸、洗手、梳头、刷牙或清洁假牙，以及需要时刮胡子、化妆）的情况怎么样？
    help: *usual_day
    options: *self_care

  - id: icf30_d530
    icf: d530
    name: {en: Toileting, zh: 如厕}
    ask:
      en: How do you manage **the toilet** (sitting down and getting up, trousers down and up, keeping clothes and the room clean, wiping, flushing)?
      zh: 您**上厕所**（坐下和站起、脱穿裤子、不弄脏衣物和周围、擦拭、冲水）的情况怎么样？
      caregiver:
        en: How does the patient manage **the toilet** (sitting down and getting up, trousers down and up, keeping clothes and the room clean, wiping, flushing)?
        zh: 患者**上厕所**（坐下和站起、脱穿裤子、不弄脏衣物和周围、擦拭、冲水）的情况怎么样？
    help: *usual_day
    options: *self_care

  - id: icf30_d550
    icf: d550
    name: {en: Eating, zh: 进食}
    ask:
      en: How do you manage **eating** (getting food from dish to mouth with a spoon, chopsticks or the like, chewing, swallowing)?
      zh: 您**吃饭**（用勺子、筷子等把饭菜送到嘴里，咀嚼、咽下）的情况怎么样？
      caregiver:
        en: How does the patient manage **eating** (getting food from dish to mouth with a spoon, chopsticks or the like, chewing, swallowing)?
        zh: 患者**吃饭**（用勺子、筷子等把饭菜送到嘴里，咀嚼、咽下）的情况怎么样？
    help: *usual_day
    options: *self_care

  - id: icf30_d540
    icf: d540
    name: {en: Dressing, zh: 穿着}
    ask:
      en: How do you manage **dressing** (clothes on, off and fastened, and any waist support, artificial limb or brace)?
      zh: 您**穿衣**（穿、脱、系扣，以及需要时穿戴腰围、假肢、支具）的情况怎么样？
      caregiver:
        en: How does the patient manage **dressing** (clothes on, off and fastened, and any waist support, artificial limb or brace)?
        zh: 患者**穿衣**（穿、脱、系扣，以及需要时穿戴腰围、假肢、支具）的情况怎么样？
    help: *usual_day
    options: *self_care

  - id: icf30_d450
    icf: d450
    name: {en: Walking, zh: 步行}
    ask:
      en: How do you manage **walking 10 metres** on level ground? A brace or artificial limb is allowed.
      zh: 您在平地上**走 10 米**的情况怎么样？可以穿戴支具或假肢。
      caregiver:
        en: How does the patient manage **walking 10 metres** on level ground? A brace or artificial limb is allowed.
        zh: 患者在平地上**走 10 米**的情况怎么样？可以穿戴支具或假肢。
    help: &no_test
      en: Choose what happens on an ordinary day. There is no need to try it now.
      zh: 请按平时的实际情况选，不用现在去试。
    options:
      - *alone
      - value: 1
        label:
          en: Some way but under 10 metres, or with someone to watch or prompt for safety
          zh: 能走一段但不到 10 米，或为了安全要人看着、提醒
      - *under_half
      - *half_or_more
      - {value: 4, label: {en: Cannot walk at all, zh: 完全不能走}}

  - id: icf30_d465
    icf: d465
    name: {en: Moving around using equipment, zh: 利用设备到处移动}
    ask:
      en: How do you manage a **wheelchair** for at least 10 metres (forwards and back on level ground, turning, steering to a table, bed or bathroom)?
      zh: 您**操控轮椅**至少 10 米（平地进退、转弯，到桌边、床边或卫生间）的情况怎么样？
      caregiver:
        en: How does the patient manage a **wheelchair** for at least 10 metres (forwards and back on level ground, turning, steering to a table, bed or bathroom)?
        zh: 患者**操控轮椅**至少 10 米（平地进退、转弯，到桌边、床边或卫生间）的情况怎么样？
    help: {en: "If no wheelchair is needed, choose “Not applicable”.", zh: 不需要用轮椅的，请选“不适用”。}
    options:
      - *alone
      - value: 1
        label:
          en: Only needs help to set up or put away, or someone to watch or prompt
          zh: 只需帮忙准备、收拾，或要人看着、提醒
      - *under_half
      - {value: 3, label: {en: "A short way on the level, with help for half or more", zh: 平地能推一小段，一半或更多要人帮}}
      - {value: 4, label: {en: Cannot work a wheelchair at all, zh: 完全不能操控轮椅}}

  - id: icf30_d420
    icf: d420
    name: {en: Transferring oneself, zh: 移动自身}
    ask:
      en: How do you manage **transfers**, like getting from a chair into bed, or from a wheelchair onto the toilet?
      zh: 您**从一处挪到另一处**（比如从椅子到床、从轮椅到马桶）的情况怎么样？
      caregiver:
        en: How does the patient manage **transfers**, like getting from a chair into bed, or from a wheelchair onto the toilet?
        zh: 患者**从一处挪到另一处**（比如从椅子到床、从轮椅到马桶）的情况怎么样？
    help: *no_test
    options:
      - *alone
      - *set_up
      - *under_half
      - *half_or_more
      - {value: 4, label: {en: "Others do all of it, or it takes two people or a hoist", zh: 完全靠别人，或要两个人帮、要用移位机}}

  - <<: *rating
    id: icf30_b152
    icf: b152
    recall: {en: Over the last 2 weeks, zh: 最近两周}
    name: {en: Emotional functions, zh: 情感功能}
    ask:
      en: How much trouble have you had with **feeling, controlling or steadying your emotions**?
      zh: 您在**产生、控制和调节情绪**方面的问题有多严重？
      caregiver:
        en: How much trouble has the patient had with **feeling, controlling or steadying their emotions**?
        zh: 患者在**产生、控制和调节情绪**方面的问题有多严重？
    help:
      en: Think of feelings that are flat, swing up and down, or are hard to control.
      zh: 请想想有没有情绪淡漠、忽高忽低或控制不住的时候。

scores:
  - id: icf30_sum
    name: {en: Sum of rated items, zh: 已评类目总分}
    rule: sum
    missing: rated
    headline: true
  - id: icf30_rated
    name: {en: Items rated, zh: 已评类目数}
    rule: count
  - id: icf30_body
    name: {en: Body functions, zh: 身体功能}
    rule: sum
    missing: rated
    items: [icf30_b130, icf30_b134, icf30_b152, icf30_b280, icf30_b455, icf30_b620, icf30_b640, icf30_b710, icf30_b730]
  - id: icf30_activity
    name: {en: Activities and participation, zh: 活动和参与}
    rule: sum
    missing: rated
    items: [
      icf30_d230, icf30_d240, icf30_d410, icf30_d415, icf30_d420, icf30_d450, icf30_d455,
      icf30_d465, icf30_d470, icf30_d510, icf30_d520, icf30_d530, icf30_d540, icf30_d550,
      icf30_d570, icf30_d640, icf30_d660, icf30_d710, icf30_d770, icf30_d850, icf30_d920,
    ]
alerts:
  - {item: icf30_b280, at_least: 3, label: {en: Severe pain, zh: 重度疼痛}}
