# What a clinic is told when a wording pack changes an item on which Rehabot has made a ruling.
#
# items: whose question, options or ends it concerns. Every item, said once, if there are none.
# language: the only one that it concerns.
# when: a pattern for the words that have the fault. Other words get no warning.
# reverses: a pattern for words that turn the item round. Only they get the warning, and a pasted
#   line with them is not taken.

sleep:
  - &rating
    en: 0 must mean no problem and 10 the worst. Ask about the problem, not about ability.
    zh: 0 分必须表示没有问题，10 分表示最严重。请问“问题有多大”，不要问“能力有多好”。
pain: [*rating]
emotion: [*rating]
fss:
  - items: [fss_1]
    language: zh
    when: '什么.*不想'
    en: These words say wanting to do nothing at all. The item asks only about lower motivation.
    zh: 这句话说的是什么都不想做；这一题问的只是动力下降。
  - items: [fss_5]
    language: zh
    when: '不适|不舒服'
    en: These words ask about discomfort. The item asks about problems of any kind.
    zh: 这句话问的是不适；这一题问的是各种麻烦。
  - items: [fss_7]
    language: zh
    when: '^(?!.*(职责|责任|义务)).*工作'
    en: These words ask only about work. The item asks about duties and responsibilities.
    zh: 这句话只问工作；这一题问的是各项职责和责任。
  - items: [fss_8]
    language: zh
    when: '^(?!.*[三3]).*症状'
    en: These words leave out that fatigue is among the worst three symptoms.
    zh: 这句话漏掉了疲劳是最严重的“三个”症状之一。
ssqol:
  - items: [ssqol_5]
    language: zh
    reverses: (无|没有?|毫无|不)(障碍|困难|费力|吃力)|(?<!不)能(够|否)?(顺利|清楚|看清|轻松)
    en: These words ask about watching without trouble, which reverses the item. No score is reversed, so it must ask about having trouble.
    zh: 这句话问的是能否顺利地看电视，方向正好相反。计分不会反转，所以这一题必须问“有困难”。
  - items: [ssqol_1, ssqol_2, ssqol_3, ssqol_4, ssqol_5, ssqol_6]
    when: '[?？吗]\W*$'
    en: These words are a question, yet the answers are agree and disagree. Agreeing must mean having the difficulty.
    zh: 这句话是问句，选项却是同意或不同意。“同意”必须表示有这种困难。
  - items: [ssqol_2]
    language: zh
    when: '经常|常常'
    en: These words say resting often. The item asks about resting more than one would like.
    zh: 这句话说的是经常休息；这一题问的是休息得比自己希望的多。
  - items: [ssqol_7]
    language: zh
    when: '记不住'
    en: These words say being unable to remember. The item asks only about having trouble.
    zh: 这句话说的是记不住；这一题问的只是记事有困难。
  - items: [ssqol_12]
    language: zh
    when: '以前|过去想'
    en: These words ask about what one used to want to do. The item asks about what one wants to do now.
    zh: 这句话问的是“以前”想做的事；这一题问的是现在想做的事。
phq9:
  - items: [phq9_5]
    language: zh
    when: '暴饮|暴食'
    en: These words say bingeing. The item asks only about eating too much.
    zh: 这句话说的是暴饮暴食；这一题问的只是吃得太多。
  - items: [phq9_7]
    language: zh
    when: '报纸.*报纸'
    en: These words name the newspaper twice. The examples are reading a newspaper and watching television.
    zh: 这句话里“报纸”出现了两次。例子应是看报纸和看电视。
lf:
  - en: Every item is about difficulty without help or aids, and no difficulty scores 4. The line above the questions must say so.
    zh: 每一题问的都是不靠别人、不用辅助器具时的困难，没有困难记 4 分。题目上方的提示语必须说明这一点。
barthel:
  - items: [barthel_1]
    language: zh
    when: '能.*灌肠'
    en: These words allow enemas. Needing to be given them scores 0.
    zh: 这句话允许使用灌肠剂；需要别人灌肠应记 0 分。
  - items: [barthel_2]
    language: zh
    when: '集尿器|器具'
    en: A catheter that is not managed alone scores 0.
    zh: 不能自己管理导尿管应记 0 分。
  - items: [barthel_3]
    when: '洗头|wash\w* (the |your )?hair'
    en: Grooming is combing the hair, not washing it.
    zh: 修饰指梳头，不是洗头。
  - items: [barthel_6]
    language: zh
    when: '^(?!.*(性状|饮食)).*(切割|搅拌)'
    en: These words leave out a modified diet, which scores 5 too.
    zh: 这句话漏掉了需要改变食物性状的情况，这种情况也记 5 分。
  - items: [barthel_8]
    language: zh
    when: '^(?!.*[1一]).*[2两]\W?人'
    en: These words need two helpers. Major help from one person scores 5 too.
    zh: 这句话要求两人帮助；需要一人大力帮助也记 5 分。
  - items: [barthel_9]
    when: '不包括|[>＞]|超过|more than'
    en: Exactly 45 metres (50 yards) counts, with any aid, even a wheeled walker.
    zh: 正好 45 米（50 码）也算，可以使用任何辅助器具，包括带轮助行器。
background:
  - items: [background_income]
    en: Income is in CNY a month.
    zh: 收入按每月人民币计。
icf30:
  - en: '"Not at all" and "Completely" change ends between items. No problem must be 0 at each one.'
    zh: “完全没有”和“完全”在不同题目里方向不同。每一题都必须是没有问题记 0 分。
  - items: [icf30_b620]
    when: '^\W*(completely|完全)\W*$'
    en: Check the order of these options. No problem must be 0.
    zh: 请核对这一题选项的顺序。没有问题必须记 0 分。
  - items: [icf30_d455]
    when: 'd420'
    en: These words name d420, but this item is d455.
    zh: 这句话写的是 d420，这一题应为 d455。
  - items: [icf30_d640]
    when: 'completing|^\W*(completely|mostly)\W*$'
    en: This item takes the same options as the next one, d660.
    zh: 这一题的选项应与下一题（d660）相同。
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
    when: '10 ?[%％]'
    en: Limited to 10% is scored as reduced by 10%.
    zh: “受限至 10%”按“减少 10%”计分。
  - items: [icf17_d450]
    en: Exactly 100 metres scores 1, and 50 metres or less scores 3.
    zh: 正好 100 米记 1 分，50 米及以下记 3 分。
  - items: [icf17_b455]
    en: Exactly 180 minutes scores 4.
    zh: 正好 180 分钟记 4 分。
  - items: [icf17_b620]
    when: '2\W{1,3}3'
    en: The 2-3 times are counted for each night.
    zh: “2-3 次”按每晚计。
  - items: [icf17_d530]
    en: Help with all seven steps scores 10.
    zh: 七个步骤都需要帮助记 10 分。
  - items: [icf17_d230]
    en: This is scored by the percentage of help.
    zh: 这一题按需要帮助的百分比计分。
  - items: [icf17_d510, icf17_d540]
    en: This is scored by counts, not by percentages.
    zh: 这一题按数量计分，不按百分比。
