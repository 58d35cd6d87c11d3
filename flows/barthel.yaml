id: barthel
version: 1
title: {en: Daily self-care, zh: 日常自理}
name: {en: Barthel Index, zh: Barthel 指数}
intro:
  en: Ten questions about looking after yourself. Choose what you really did, not what you might be able to do.
  zh: 下面十个问题，想了解您的日常自理情况。请按实际做到的来选，“也许能做到”的不算。
  caregiver:
    en: Ten questions about the patient's self-care. Choose what the patient really did, not what they might be able to do.
    zh: 下面十个问题，想了解患者的日常自理情况。请按患者实际做到的来选，“也许能做到”的不算。
recall: {en: Over the last 2 days, zh: 最近两天}
recall_days: 2
minutes: 4
better: higher
respondents: [patient, caregiver, clinician]
loinc: 96762-0
source: Barthel Index. The change worth marking is the first step of 5 above the detectable change of 16.2 (PMID 32903114).
rights: Modifying the Barthel Index or using it commercially needs the permission of the Maryland State Medical Society, through Mapi.
shared:
  # Not for feeding or mobility: someone on a modified diet, or in a wheelchair, may say the same.
  independent: &independent
    [Independent, Independently, By myself, On my own, Without help, 自理, 能自理, 独立, 独立完成, 不用帮忙, 不需要帮忙]
  dependent: &dependent [Fully dependent, Totally dependent, 完全依赖, 完全靠别人]
  needs_help: &needs_help [Dependent, With help, 依赖, 需要, 需要帮忙]
  incontinent: &incontinent [Incontinent, No control, 失禁, 控制不住]
  accidents: &accidents [Occasional accident, Occasional accidents, 偶尔失禁]
  continent: &continent [Continent, Full control, 能控制]
items:
  - id: barthel_1
    loinc: 96759-6
    name: {en: Bowels, zh: 大便}
    ask:
      en: How well could you **control your bowels**?
      zh: 您能**控制大便**吗？
      caregiver:
        en: How well could the patient **control their bowels**?
        zh: 患者能**控制大便**吗？
    help:
      en: An accident means passing stool without meaning to. If someone has to give enemas, choose the first answer.
      zh: “没控制住”指不由自主地排了大便。如果需要别人帮忙灌肠，请选第一项。
    lettered: true
    options:
      - value: 0
        label:
          en: No control, or someone has to give enemas
          zh: 控制不住，或需要别人帮忙灌肠
        also: *incontinent
      - value: 5
        label:
          en: An accident now and then
          zh: 偶尔没控制住
        also: *accidents
      - value: 10
        label:
          en: Full control, no accidents
          zh: 完全能控制
        also: *continent
  - id: barthel_2
    loinc: 96760-4
    name: {en: Bladder, zh: 小便}
    ask:
      en: How well could you **control your bladder**?
      zh: 您能**控制小便**吗？
      caregiver:
        en: How well could the patient **control their bladder**?
        zh: 患者能**控制小便**吗？
    help:
      en: A catheter is a tube that drains urine. If someone else has to look after it, choose the first answer. If it is managed with no help, go by whether there were leaks.
      zh: 用导尿管、又需要别人来打理的，请选第一项。导尿管完全由本人打理的，按有没有漏尿来选。
    lettered: true
    options:
      - value: 0
        label:
          en: No control, or has a catheter and needs help with it
          zh: 控制不住，或用导尿管且不能自己打理
        also: *incontinent
      - value: 5
        label:
          en: An accident now and then
          zh: 偶尔没控制住
        also: *accidents
      - value: 10
        label:
          en: Full control, no accidents
          zh: 完全能控制
        also: *continent
  - id: barthel_3
    loinc: 96767-9
    name: {en: Grooming, zh: 修饰}
    ask:
      en: How did you manage **washing your face, combing your hair, brushing your teeth and shaving**?
      zh: 您**洗脸、梳头、刷牙、刮胡子**，需要人帮忙吗？
      caregiver:
        en: How did the patient manage **washing their face, combing their hair, brushing their teeth and shaving**?
        zh: 患者**洗脸、梳头、刷牙、刮胡子**，需要人帮忙吗？
    help:
      en: Having the comb, toothbrush or razor laid out does not count as help. Leave out shaving if it does not apply.
      zh: 别人把梳子、牙刷、剃须刀准备好，不算帮忙。不用刮胡子的，只看其他几样。
    lettered: true
    options:
      - value: 0
        label:
          en: Needs help with any of these
          zh: 至少有一样需要人帮忙
        also: *needs_help
      - value: 5
        label:
          en: Does them all alone, once the things are laid out
          zh: 用品备好后，都能自己做
        also: *independent
  - id: barthel_4
    loinc: 83181-8
    name: {en: Bathing, zh: 洗澡}
    ask:
      en: How did you manage a **bath or shower**?
      zh: 您**洗澡**需要人帮忙吗？
      caregiver:
        en: How did the patient manage a **bath or shower**?
        zh: 患者**洗澡**需要人帮忙吗？
    help:
      en: Showering alone counts the same as bathing alone. If there was neither in these two days, go by the last time.
      zh: 能自己淋浴和能自己盆浴一样算。如果这两天没洗澡，就按最近一次来答。
    lettered: true
    options:
      - value: 0
        label:
          en: Needs help
          zh: 需要人帮忙
        also: *needs_help
      - value: 5
        label:
          en: Bathes or showers alone
          zh: 能自己洗，盆浴或淋浴都算
        also: *independent
  - id: barthel_5
    loinc: 83183-4
    name: {en: Toilet use, zh: 如厕}
    ask:
      en: How did you manage **using the toilet**?
      zh: 您**上厕所**需要人帮忙吗？
      caregiver:
        en: How did the patient manage **using the toilet**?
        zh: 患者**上厕所**需要人帮忙吗？
    help:
      en: "Think of every step: sitting down, getting up, pulling clothes down and up, and wiping."
      zh: 请把每一步都算上：坐下、起身、脱穿裤子和擦干净。
    lettered: true
    options:
      - value: 0
        label:
          en: Relies on someone for all of it
          zh: 全靠别人
        also: *dependent
      - value: 5
        label:
          en: Does part alone, with help for the rest
          zh: 自己能做一部分，其余要人帮
        also: [Some help, Needs some help, 需要部分帮助]
      - value: 10
        label:
          en: "Does it all alone: sitting down, getting up, clothes and wiping"
          zh: 坐下、起身、脱穿裤子、擦干净，都能自己做
        also: *independent
  - id: barthel_6
    loinc: 83184-2
    name: {en: Feeding, zh: 进食}
    ask:
      en: How did you manage **eating**?
      zh: 您**吃饭**需要人帮忙吗？
      caregiver:
        en: How did the patient manage **eating**?
        zh: 患者**吃饭**需要人帮忙吗？
    help:
      en: Someone else may cook and serve. If the food has to be made softer, mashed or thickened, choose the middle answer even when it is eaten alone.
      zh: 饭菜可以由别人做好端来。如果食物必须做软、打成糊或加稠，即使能自己吃，也请选中间一项。
    lettered: true
    options:
      - value: 0
        label:
          en: Cannot eat without being fed
          zh: 不能自己吃，要人喂
        also: [Unable, Has to be fed, 要人喂]
      - value: 5
        label:
          en: Needs some help, such as to cut food or spread butter, or needs food made soft, mashed or thickened
          zh: 要人帮一些（如切小块、抹黄油），或食物要做软、打成糊或加稠
        also: [Some help, Needs some help, Modified diet, 需要部分帮助]
      - value: 10
        label:
          en: Eats ordinary food with no help
          zh: 能自己吃普通饭菜
  - id: barthel_7
    loinc: 83182-6
    name: {en: Dressing, zh: 穿衣}
    ask:
      en: How did you manage **getting dressed**?
      zh: 您**穿衣服**需要人帮忙吗？
      caregiver:
        en: How did the patient manage **getting dressed**?
        zh: 患者**穿衣服**需要人帮忙吗？
    help:
      en: Count clothes and shoes, with their fastenings. If only the buttons, zips or laces need help, choose the middle answer.
      zh: 衣服、鞋子都算。如果只是扣扣子、拉拉链或系鞋带要人帮，请选中间一项。
    lettered: true
    options:
      - value: 0
        label:
          en: Relies on someone for most or all of it
          zh: 大部分或全部靠别人
        also: *dependent
      - value: 5
        label:
          en: Does about half or more alone, with help for the rest
          zh: 自己能做一半左右或更多，其余要人帮
      - value: 10
        label:
          en: Dresses alone, even buttons, zips and laces
          zh: 都能自己穿，扣子、拉链、鞋带也行
        also: *independent
  - id: barthel_8
    loinc: 83185-9
    name: {en: Transfers, zh: 床椅转移}
    ask:
      en: How did you **get from the bed to a chair and back**?
      zh: 您**从床上挪到椅子上，再回到床上**，需要人帮忙吗？
      caregiver:
        en: How did the patient **get from the bed to a chair and back**?
        zh: 患者**从床上挪到椅子上，再回到床上**，需要人帮忙吗？
    help:
      en: "A wheelchair counts as a chair. Go by how much help is needed: being lifted or held up is a lot of help, even from one person."
      zh: 轮椅也算椅子。主要看帮了多少：只要得用力抱或架，哪怕只有一个人帮，也算大量帮助。
    lettered: true
    options:
      - value: 0
        label:
          en: Cannot do it, and cannot sit steadily
          zh: 做不到，也坐不稳
      - value: 5
        label:
          en: Can sit, but needs a lot of hands-on help from one or two people
          zh: 能坐稳，但要一个或两个人出力，需大量帮助
        also: [Major help, 大量帮助, 需要大量帮助]
      - value: 10
        label:
          en: "Needs a little help: a steadying hand or reminders"
          zh: 只需少量帮助，扶一把或口头提醒就行
        also: [Minor help, A little help, 少量帮助, 需要少量帮助]
      - value: 15
        label:
          en: Does it alone
          zh: 能自己完成
        also: *independent
  - id: barthel_9
    loinc: 83186-7
    name: {en: Mobility, zh: 平地行走}
    ask:
      en: How did you **get about on level ground**, for **45 metres** (50 yards)? Working a wheelchair yourself counts.
      zh: 在平地上，您能**走 45 米**吗？是怎么走的？自己操作轮椅也算。
      caregiver:
        en: How did the patient **get about on level ground**, for **45 metres** (50 yards)? Working a wheelchair themselves counts.
        zh: 在平地上，患者能**走 45 米**吗？是怎么走的？自己操作轮椅也算。
    help:
      en: Exactly 45 metres counts; it is nearly the length of two tennis courts. Any walking aid is allowed, including a walker with wheels. Being pushed in a wheelchair does not count.
      zh: 正好 45 米也算，大约是一个半篮球场的长度。可以用任何助行工具，带轮子的助行器也可以。坐轮椅由别人推的不算。
    lettered: true
    options:
      - value: 0
        label:
          en: Cannot get about, or manages less than 45 m
          zh: 不能移动，或不到 45 米
      - value: 5
        label:
          en: Goes 45 m or more in a wheelchair with no help, turning corners too
          zh: 自己操作轮椅走 45 米或更远，也能转弯
      - value: 10
        label:
          en: Walks 45 m or more with one person supporting or prompting
          zh: 有一个人搀扶或口头指导，能走 45 米或更远
      - value: 15
        label:
          en: Walks 45 m or more alone; a stick or any other aid is fine
          zh: 自己能走 45 米或更远，可以用拐杖等任何助行工具
  - id: barthel_10
    loinc: 96758-8
    name: {en: Stairs, zh: 上下楼梯}
    ask:
      en: How did you manage **going up and down stairs**? If you had no stairs to use, how would you manage?
      zh: 您**上下楼梯**需要人帮忙吗？没有楼梯可走的，请估计一下。
      caregiver:
        en: How did the patient manage **going up and down stairs**? If they had no stairs to use, how would they manage?
        zh: 患者**上下楼梯**需要人帮忙吗？没有楼梯可走的，请估计一下。
    help:
      en: Using a handrail or a stick still counts as alone, unless someone else has to carry the stick or frame. With no stairs to use, go by the last time since the stroke, or by what would be needed. Do not try it now.
      zh: 扶栏杆、拄拐杖仍然算自己完成；但如果要别人帮着拿拐杖或助行器，就算需要帮忙。没有楼梯可走的，按生病后最近一次的情况或估计来选，不用现在去试。
    lettered: true
    options:
      - value: 0
        label:
          en: Cannot use stairs
          zh: 不能上下楼梯
        also: [Unable, 不能]
      - value: 5
        label:
          en: Needs someone to prompt, support or carry a walking aid
          zh: 要人提醒、搀扶，或帮着拿助行工具
        also: [Needs help, With help, 需要帮忙]
      - value: 10
        label:
          en: Goes up and down alone
          zh: 能自己上下
        also: *independent
scores:
  - id: barthel_total
    name: {en: Total, zh: 总分}
    rule: sum
    change: 20
    loinc: 96761-2
    band_id: barthel_band
    bands:
      - {id: extremely_severe, at_least: 0, label: {en: extremely severe impairment, zh: 极重度受损}}
      - {id: severe, at_least: 21, label: {en: severe impairment, zh: 重度受损}}
      - {id: moderate, at_least: 41, label: {en: moderate impairment, zh: 中度受损}}
      - {id: mild, at_least: 61, label: {en: mild impairment, zh: 轻度受损}}
      - {id: intact, at_least: 100, label: {en: intact, zh: 自理能力完好}}
