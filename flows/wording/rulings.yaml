# What a clinic is told when a wording pack changes an item on which Rehabot has made a ruling.
#
# items: whose question, options or ends it concerns. Every item, said once, if there are none.
# language: the only one that it concerns.
# reverses: a pattern for words that turn the item round. A pasted line with them is not taken.

sleep:
  - &rating
    en: 0 must mean no problem and 10 the worst. Ask about the problem, not about ability.
    zh: 0 分必须表示没有问题，10 分表示最严重。请问“问题有多大”，不要问“能力有多好”。
pain: [*rating]
emotion: [*rating]
fss:
  - items: [fss_1]
    language: zh
    en: The source form's Chinese says wanting to do nothing at all. The English, which is scored, says only lower motivation.
    zh: 原表中文写的是什么都不想做；计分依据的英文只是动力下降。
  - items: [fss_5]
    language: zh
    en: The source form's Chinese asks about discomfort. The English, which is scored, asks about problems of any kind.
    zh: 原表中文问的是不适；计分依据的英文问的是各种麻烦。
  - items: [fss_7]
    language: zh
    en: The source form's Chinese asks only about work. The English, which is scored, asks about duties and responsibilities.
    zh: 原表中文只问工作；计分依据的英文问的是各项职责和责任。
  - items: [fss_8]
    language: zh
    en: The source form's Chinese leaves out that fatigue is among the worst three symptoms.
    zh: 原表中文漏掉了疲劳是最严重的“三个”症状之一。
ssqol:
  - items: [ssqol_5]
    language: zh
    reverses: (无|没有?|毫无|不)(障碍|困难|费力|吃力)|(?<!不)能(够|否)?(顺利|清楚|看清|轻松)
    en: The source form's Chinese asks about watching without trouble, which reverses the item. No score is reversed, so it must ask about having trouble.
    zh: 原表中文问的是能否“无障碍”地看电视，方向正好相反。计分不会反转，所以这一题必须问“有困难”。
  - items: [ssqol_1, ssqol_2, ssqol_3, ssqol_4, ssqol_5, ssqol_6]
    en: The source form puts this as a question, yet the answers are agree and disagree. Agreeing must mean having the difficulty.
    zh: 原表这一题是问句，选项却是同意或不同意。“同意”必须表示有这种困难。
  - items: [ssqol_2]
    language: zh
    en: The source form's Chinese says resting often. The English, which is scored, says resting more than one would like.
    zh: 原表中文写的是经常休息；计分依据的英文是休息得比自己希望的多。
  - items: [ssqol_7]
    language: zh
    en: The source form's Chinese says being unable to remember. The English, which is scored, says only having trouble.
    zh: 原表中文写的是记不住；计分依据的英文只是记事有困难。
  - items: [ssqol_12]
    language: zh
    en: The source form's Chinese asks about what one used to want to do. The English, which is scored, has no "used to".
    zh: 原表中文问的是“以前”想做的事；计分依据的英文没有“以前”。
phq9:
  - items: [phq9_5]
    language: zh
    en: The source form's Chinese says bingeing. The item asks only about eating too much.
    zh: 原表中文写的是暴饮暴食；这一题问的只是吃得太多。
  - items: [phq9_7]
    language: zh
    en: The source form's Chinese is garbled here. The examples are reading a newspaper and watching television.
    zh: 原表这一题的中文有错乱。例子应是看报纸和看电视。
lf:
  - en: Every item is about difficulty without help or aids, and no difficulty scores 4. The line above the questions must say so.
    zh: 每一题问的都是不靠别人、不用辅助器具时的困难，没有困难记 4 分。题目上方的提示语必须说明这一点。
barthel:
  - items: [barthel_1]
    language: zh
    en: The source form's Chinese allows enemas at 10. In the English, which is scored, needing to be given them is 0.
    zh: 原表中文把使用灌肠剂记为 10 分；按计分依据的英文，需要别人灌肠记 0 分。
  - items: [barthel_2]
    language: zh
    en: The source form's Chinese differs on catheters. In the English, which is scored, one that is not managed alone is 0.
    zh: 原表中文对导尿管的规定不同；按计分依据的英文，不能自己管理导尿管记 0 分。
  - items: [barthel_3]
    en: Grooming is combing the hair. The source form's Chinese says washing it.
    zh: 修饰指梳头，原表中文写成了洗头。
  - items: [barthel_6]
    language: zh
    en: The source form's Chinese leaves out a modified diet, which is 5 in the English.
    zh: 原表中文漏掉了需要改变食物性状的情况，按英文应记 5 分。
  - items: [barthel_8]
    language: zh
    en: The source form's Chinese needs two helpers for 5. In the English, major help from one person is 5 too.
    zh: 原表中文要两人帮助才记 5 分；按英文，需要一人大力帮助也记 5 分。
  - items: [barthel_9]
    en: Exactly 45 metres (50 yards) counts, with any aid. The source form's Chinese leaves out a wheeled walker.
    zh: 正好 45 米（50 码）也算，可以使用任何辅助器具。原表中文排除了带轮助行器。
background:
  - items: [background_income]
    en: Income is in CNY a month.
    zh: 收入按每月人民币计。
icf30:
  - en: '"Not at all" and "Completely" change ends between items. No problem must be 0 at each one.'
    zh: “完全没有”和“完全”在不同题目里方向不同。每一题都必须是没有问题记 0 分。
  - items: [icf30_b620]
    en: The source form lists these options backwards. No problem must be 0.
    zh: 原表这一题的选项是倒着排的。没有问题必须记 0 分。
  - items: [icf30_d455]
    en: The source form heads this item d420 a second time. It is d455.
    zh: 原表把这一题又标成了 d420，应为 d455。
  - items: [icf30_d640]
    en: This item takes the options of the next one, d660, and not those printed in the source form.
    zh: 这一题采用下一题（d660）的选项，而不是原表所印的选项。
  - items: [icf30_d520]
    en: The fourth option means half or more.
    zh: 第四个选项指一半或以上。
  - items: [icf30_b134, icf30_b640, icf30_d770, icf30_b280, icf30_b152]
    <<: *rating
  - items: [icf30_b710, icf30_b730]
    en: This is a checklist of 18 sites, which are eight on each side, the neck and the trunk.
    zh: 这一题从 18 个部位中勾选：左右各 8 个，加上颈部和躯干。
icf17:
  - items: [icf17_b134, icf17_b152, icf17_b280]
    <<: *rating
  - items: [icf17_b710]
    en: The manual's "limited to 10%" is scored as reduced by 10%.
    zh: 手册中的“受限至 10%”按“减少 10%”计分。
  - items: [icf17_d450]
    en: Exactly 100 metres scores 1, and 50 metres or less scores 3.
    zh: 正好 100 米记 1 分，50 米及以下记 3 分。
  - items: [icf17_b455]
    en: Exactly 180 minutes scores 4.
    zh: 正好 180 分钟记 4 分。
  - items: [icf17_b620]
    en: The manual's "2-3 times" is counted for each night.
    zh: 手册中的“2-3 次”按每晚计。
  - items: [icf17_d530]
    en: Help with all seven steps scores 10.
    zh: 七个步骤都需要帮助记 10 分。
  - items: [icf17_d230]
    en: This is scored by the percentage of help.
    zh: 这一题按需要帮助的百分比计分。
  - items: [icf17_d510, icf17_d540]
    en: This is scored by counts, not by percentages.
    zh: 这一题按数量计分，不按百分比。
