# How other people's tables head the items of each instrument, and what they write under them.
# Case, spaces and punctuation do not count.
#
# letter: what stands before an item's number in the source questionnaire, as in C1.
# names: whole headings.
# terms: patterns that recognise a question in any wording. A heading counts if it fits one item.
# labels: further words for each value.
# orders: where a form is printed in several orders, the items as each numbers them. Ours is first.
# option_letters: a to e stand for the values in order, but backwards in the items listed.

unanswered: [NA, N/A, ".", (空), (跳过), 未答, 未填, 未作答, 未回答, 拒答, skipped, unanswered]

flows:
  sleep:
    names:
      sleep: [sleep, 睡眠]
  emotion:
    names:
      emotion: [emotion, mood, 情绪]
  background:
    letter: a
    names:
      background_gender: [sex]
      background_income: [income, 收入]
      background_education: [education level, 文化程度, 学历]
      background_occupation: [occupation, occupational status, 职业]
      background_living: [living situations]
  fss:
    letter: b
    names:
      fss_9: [work family social life]
    terms:
      fss_1: motivation|动力|积极性|不想做
      fss_2: exercis|运动|锻炼
      fss_3: easily|容易
      fss_4: ^(?!.*sustain).*physicalfunction|影响.{0,3}(体能|身体)
      fss_5: frequent|频繁|(经常|常常).*(麻烦|问题)
      fss_6: sustain|保持|持续
      fss_7: duties|某些|职责
      fss_8: disabling|症状
      fss_9: family.*social|家庭.*社[会交]
  phq9:
    letter: c
    terms:
      phq9_1: interest.*pleasure|pleasure.*interest|兴趣|提不起劲|乐趣
      phq9_2: hopeless|feelingdown|低落|沮丧|绝望
      phq9_3: asleep|sleep.*much|入睡|睡不[安着]|睡眠过多
      phq9_4: tired.*energy|energy.*tired|(疲[倦劳乏惫]|累).*(活力|精力|精神|力气|没劲)
      phq9_5: appetite|overeat|食欲|胃口|吃太多
      phq9_6: failure|aboutyourself|很糟|失败
      phq9_7: concentrat|专注|注意力|集中精
      phq9_8: fidget|restless|slowly|缓慢|坐立不安
      phq9_9: dead|hurt.*self|selfharm|suicid|死|伤害自己|自伤|自杀|轻生
    labels:
      0: [完全不会, 根本没有, 从来没有, 从不, 一点也不, 一点都没有, 无]
      1: [好几天, 有过几天, 少数几天, 数天, 偶尔几天]
      2: [一半以上的天数, 一半以上天数, 一半以上的时间, 一半以上的日子, 超过一半天数, 超过一半的时间, 超过一半时间,
          超过一半的日子, 超过一周, 七天以上, 大于一半的天数, more than half of the days, over half the days]
      3: [几乎天天, 差不多每天, 差不多天天, 接近每天, 近乎每天, almost every day]
  ssqol:
    letter: d
    names:
      ssqol_1: [self-care, 自理]
      ssqol_2: [mobility, 走动, 移动性]
      ssqol_3: [arm and hand, 上肢, upper extremity]
      ssqol_4: [speech, 语言, language]
      ssqol_5: [vision, 视力]
      ssqol_6: [housework, 家务, work, 工作]
      ssqol_7: [memory, 记忆, thinking, 思维]
      ssqol_8: [family roles, 家庭角色]
      ssqol_9: [social roles, 社会角色]
      ssqol_10: [personality, 性格]
      ssqol_11: [outlook, 对未来的信心, mood, 情绪]
      ssqol_12: [energy, 精力]
    terms:
      ssqol_1: shower|洗澡
      ssqol_2: wheelchair|轮椅
      ssqol_3: button|[纽钮]扣|扣子
      ssqol_4: repeat|重复
      ssqol_5: television|电视
      ssqol_6: work.*house|housework|家务
      ssqol_7: remember|记不住|记忆
      ssqol_8: burden|负担
      ssqol_9: sociallife|社交
      ssqol_10: personality|性格
      ssqol_11: future|未来
      ssqol_12: tootired|太累
  lf:
    terms:
      lf_1: sitting.*2h
      lf_2: chair
      lf_3: standing.*30m
      lf_4: standing.*2h
      lf_5: tiptoe
      lf_6: squat
      lf_7: 400m
      lf_8: walking.*1k
      lf_9: climbing
      lf_10: out.*car$
      lf_11: smallobject
      lf_12: container
      lf_13: pushing
      lf_14: behind
      lf_15: overhead
      lf_16: 5kg
      lf_17: shower
      lf_18: out.*bed$
      lf_19: meals
      lf_20: money
      lf_21: publictransport
      lf_22: housework
      lf_23: leisure
      lf_24: socialactivit
      lf_25: goingout
  barthel:
    letter: e
    names:
      barthel_1: [bowel, bowel control, 控制大便, 大便控制, 排便, 排便控制]
      barthel_2: [bladder control, 控制小便, 小便控制, 排尿, 排尿控制]
      barthel_3: [personal hygiene, 个人卫生, 梳洗, 洗漱]
      barthel_4: [沐浴, 洗浴]
      barthel_5: [toilet, toileting, 入厕, 用厕, 上厕所, 使用厕所]
      barthel_6: [eating, 吃饭, 进餐]
      barthel_7: [穿脱衣服, 穿衣服, 更衣, 穿脱衣]
      barthel_8: [transfer, 转移, 床椅移动, 移位]
      barthel_9: [walking, ambulation, 行走, 步行, 活动, 平地走动, 平地行走45米, 平地行走45m]
      barthel_10: [stair climbing, 上楼梯, 上下楼, 楼梯]
    orders:
      bowels-first: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
      feeding-first: [6, 4, 3, 7, 1, 2, 5, 8, 9, 10]
  mrs:
    names:
      mrs_grade: [mRS, mRS grade, mRS score, modified Rankin grade, modified Rankin scale,
                  modified Rankin score, Rankin, mRS评分, mRS分级, mRS等级, mRS得分,
                  改良Rankin评分, 改良Rankin分级, 改良Rankin等级, 改良Rankin量表]
    terms:
      mrs_1: live(alone|by)|独[自立]生活|一个人(生活|住)|独居
      mrs_2: (everything|allthethings).*before|(所有|一切|全部|都能).*(事|活动)|事.*都能做
      mrs_3: backtothe(way|same)|justas(you|they)were|完全(恢复|一样|回到)
      mrs_4: walk.*room|走.*房间|房间.*走
      mrs_5: situp|坐起
    labels:
      1: ["y", "true", 是的, 对, 可以, 能]
      0: ["n", "false", 不, 不是, 不可以, 不能]
  home:
    labels:
      1: ["y", "true", 是的, 有过]
      0: ["n", "false", 不是, 没有过]
  icf30:
    option_letters:
      backwards: [icf30_b620]
