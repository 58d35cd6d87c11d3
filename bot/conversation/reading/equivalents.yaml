# Everyday ways to say a label. They serve any flow or screen that uses that label.
# `same` is taken as the answer, and `near` is only offered for confirmation.
# Phrases are parted by bars and line ends. `(a|b) c` is both `a c` and `b c`, and `$name` stands
# for its text under `words`. Brackets do not nest.

words:
  strongly: (strongly|completely|fully|totally|absolutely|entirely|very much)
  strongly_zh: (完全|非常|强烈|十分|特别|绝对|坚决)
  moderately: (moderately|mostly|generally)
  moderately_zh: (比较|适度|基本|基本上|大致)
  slightly: (slightly|a little|a bit)
  slightly_zh: (有点|有点儿|有一点|稍微|略微)
  partly: (somewhat|partly|kind of|sort of)
  partly_zh: (有些|部分)
  agree_zh: (同意|赞同|赞成)
  disagree_zh: (不同意|唔同意|不赞同|不赞成|反对)
  daily: (every day|everyday|every single day|daily)
  agrees: agree | agreed | do agree | 同意 | 赞同 | 赞成
  disagrees: disagree | dont agree | do not agree | 唔同意 | 不同意 | 不赞同 | 不赞成 | 反对
  yes: yes | yeah | yep | yup | 系 | 系啊 | 是 | 是的 | 对 | 对的
  no: no | nope | nah | 不 | 不是 | 不是的 | 否 | 不对 | 唔系
  ok: ok | okay | sure | alright | all right | 好 | 好的 | 行 | 可以 | 嗯 | 👍 | 👌
  needs_none: 不需要 | 不需要帮忙 | 不用帮忙 | 不用人帮 | 不需要人帮忙 | 唔使 | 唔需要
  can: 能 | 能够 | 可以 | 做得到 | can | i can
  cannot: 不能 | 不可以 | 不行 | 唔得 | 唔可以 | cannot | cant | i cannot | i cant
  nothing: none | nothing | not at all | none at all | 没有 | 没 | 无 | 冇 | 完全没有 | 一点也没有

equivalents:
  # How often. "Not at all" is known by its Chinese, since elsewhere it means "cannot at all".
  - labels: 完全没有
    same: |
      never | not once | none at all | no, never | no never | no, not at all
      no not at all | never ever | none of the days | 从来没有过 | 完全没有过 | 一点没有
      完全没有 | 从来没有 | 从来没 | 从没有 | 从没 | 从不 | 从来不 | 根本没有 | 完全不
      一点也没有 | 一点都没有 | 一点儿也没有 | 一次也没有 | 一次都没有 | 一天也没有
      冇 | 冇啊 | 完全冇 | 从来冇 | 冇试过
    near: |
      no | nope | none | nothing | not really | no days | zero days | 0 days
      没有 | 没 | 无 | 不会 | 没有过 | 没有这种情况
  - labels: several days
    same: |
      a few days | few days | some days | several | a couple days
      a couple of days | 几天 | 有几天 | 好几天 | 有好几天 | 有那么几天 | 少数几天 | 数天
      几日 | 有几日 | 好几日
    near: |
      sometimes | occasionally | a few | a few times | now and then | once in a while
      not often | 偶尔 | 偶尔有 | 偶尔会 | 有时 | 有时候 | 有时候有 | 有时会
  - labels: more than half the days
    same: |
      more than half | more than half of the days | more than half the time | over half
      more than half of the time | over half the days | over half the time
      一半以上 | 超过一半 | 一半以上时间 | 一半以上的时间 | 一半以上的天数 | 一半以上天数
      超过一半的天数 | 超过一半天数 | 超过一半时间 | 超过一半的时间 | 大半时间
    near: |
      most days | most of the days | most of the time | often | more often than not
      经常 | 常常 | 大部分时间 | 多数时间 | 大多数时候 | 多数时候 | 大多数天
      大半 | 一大半
  - labels: nearly every day
    same: |
      (nearly|almost|practically|pretty much|just about|) $daily
      (几乎|差不多|差唔多|基本|基本上|) (每天|天天|每日|日日|日日都有|日日都系|每天都有|天天都有|每天都是)
    near: |
      always | all the time | constantly | every night | nearly every night
      almost every night | 总是 | 一直 | 一直都有 | 老是 | 每天都这样 | 每晚 | 几乎每晚
  # How far one agrees
  - labels: strongly agree | fully agree | completely agree
    same: $strongly agree | agree $strongly | $strongly_zh $agree_zh
    near: absolutely | very true | 很同意 | 太同意了 | 完全正确
  - labels: agree
    same: $agrees
    near: $yes | true | $moderately agree | agree $moderately | $moderately_zh $agree_zh
  - labels: moderately agree
    same: $moderately agree | agree $moderately | $moderately_zh $agree_zh
    near: |
      $agrees | $slightly agree | agree $slightly | $slightly_zh $agree_zh
      $partly agree | agree $partly | $partly_zh $agree_zh
  - labels: slightly agree
    same: $slightly agree | agree $slightly | $slightly_zh $agree_zh
    near: $partly agree | agree $partly | $partly_zh $agree_zh
  - labels: neutral | neither agree nor disagree
    same: |
      neutral | neither | neither agree nor disagree | neither agree or disagree
      中立 | 既不同意也不反对 | 不同意也不反对 | 既不赞成也不反对
    near: in the middle | in between | so so | no opinion | 一般 | 一般般 | 中间 | 中等
  - labels: slightly disagree
    same: $slightly disagree | disagree $slightly | $slightly_zh $disagree_zh
    near: |
      $partly disagree | disagree $partly | $partly_zh $disagree_zh
      不太同意 | 不大同意
  - labels: moderately disagree
    same: $moderately disagree | disagree $moderately | $moderately_zh $disagree_zh
    near: |
      $disagrees | $slightly disagree | disagree $slightly | $slightly_zh $disagree_zh
      $partly disagree | disagree $partly | $partly_zh $disagree_zh
      不太同意
  - labels: disagree
    same: $disagrees
    near: $no | not true | $moderately disagree | disagree $moderately | $moderately_zh $disagree_zh
  - labels: strongly disagree | fully disagree | completely disagree
    same: |
      $strongly disagree | disagree $strongly | $strongly_zh $disagree_zh
      dont agree at all | 一点也不同意 | 一点都不同意
    near: absolutely not | 很不同意
  # How hard. A bare "no" may mean "no difficulty" or "no, I cannot", so it is neither.
  - labels: no difficulty
    same: |
      none | none at all | no difficulty | no difficulty at all | no trouble
      without difficulty | not difficult | 没有困难 | 冇困难 | 没困难 | 无困难 | 毫无困难
      不困难 | 完全没有困难 | 一点也不困难 | 一点困难也没有 | 一点困难都没有
    near: |
      $nothing | no problem | easy | easily | not hard | not hard at all | very easy
      没什么困难 | 没问题 | 没有问题 | 不难 | 一点也不难 | 很容易 | 很轻松
  - labels: a little difficulty
    same: |
      a little | a bit | a little bit
      (a little|slight|a bit of) (difficulty|trouble)
      a little difficult | a bit difficult | a bit hard | a little hard
      有点困难 | 有点儿困难 | 有一点困难 | 一点困难 | 稍有困难 | 稍微有点困难 | 有点难
    near: slightly | not much | 有点 | 有点儿 | 有一点 | 一点点 | 有一点点
  - labels: some difficulty
    same: |
      some
      some (difficulty|trouble)
      有些困难 | 有一些困难 | 一些困难
    near: somewhat | moderate | moderate difficulty | 有些 | 有一些 | 一些 | 中等困难
  - labels: a lot of difficulty
    same: |
      a lot | alot | lots
      (a lot of|lots of|great) (difficulty|trouble)
      very difficult | very hard | 很困难 | 非常困难 | 十分困难 | 困难很大 | 很大困难
      有很大困难 | 很难 | 非常难
    near: quite a lot | really hard | 太难了 | 很多 | 很大 | 挺难 | 很吃力 | 很费劲
  - labels: cannot do | unable
    same: |
      (cannot|can not|cant|unable to) (do|do it|do that|do this|do it at all)
      unable | 做唔到 | 做不了 | 做不到 | 不能做 | 无法完成 | 不能完成 | 无法做到
      完全做不了 | 完全做不到
    near: cannot | cant | can not | impossible | 不能 | 不行 | 没法 | 办不到
  # A question's own verb. Where it fits more than one option, the likeliest is offered.
  - labels: 不需要帮忙
    same: $needs_none
    near: 不用
  - labels: 能自己吃普通饭菜
    near: $needs_none | 不用 | 能 | 可以
  - labels: 需要帮忙
    same: 需要 | 要 | 要人帮 | 要人帮忙 | 需要人帮忙
  - labels: 需要部分帮助 | 需要少量帮助 | 自己能做一半左右或更多，其余要人帮
    near: 需要 | 要 | 要人帮 | 要人帮忙 | 需要帮忙 | 需要人帮忙
  - labels: 能 | 能控制 | 能步行
    same: $can
  - labels: 不能 | 控制不住 | 不能步行 | 不能移动，或不到 45 米
    same: $cannot
  - labels: |
      不需要帮忙 | 自己能走 45 米或更远，可以用拐杖等任何助行工具
      完全不用人帮 | 完全能做 | 自己能完成 | 每一种都不用人帮
    near: $can
  - labels: 完全做不了 | 一种也用不了 | 不能自己吃，要人喂 | 做不到，也坐不稳
    near: $cannot
  - labels: 三个指令全部做对 | 复述完全正确
    near: $yes | $can
  - labels: 听不懂，都不能完成 | 完全不能复述
    near: $no | $cannot
  # The ends of a rating
  - labels: no pain
    same: |
      no pain at all | pain free | doesnt hurt | it doesnt hurt | it does not hurt
      zero pain | 0 pain | painless | dont have any pain | i dont have pain
      唔痛 | 冇痛 | 不疼 | 不痛 | 无痛 | 没有疼痛 | 完全不疼 | 完全不痛
      (一点也|一点都|一点儿也|一点儿都) (不疼|不痛)
    near: $nothing | 没疼 | 没有疼 | 没有痛
  - labels: unbearable pain
    near: unbearable | worst pain | 无法忍受 | 难以忍受 | 疼得受不了 | 痛得受不了
  - labels: no problem | no problems | no problem at all
    same: no problem | no problems | no problem at all | 冇问题 | 没问题 | 没有问题 | 完全没问题
  # Background
  - labels: male
    same: man | a man | 男 | 男性 | 男的
    near: m | 男士
  - labels: female
    same: woman | a woman | 女 | 女性 | 女的
    near: f | lady | 女士
  - labels: under 1,000 yuan
    near: < 1000 | under 1000 | 不到1000 | 1000以下
  - labels: 1,000 to 3,000 yuan
    near: 1000 to 3000 | 1000到3000
  - labels: over 3,000 yuan
    near: |
      > 3000 | over 3000 | 超过3000 | 3000以上
  - labels: primary school
    same: primary | elementary school | 小学毕业
  - labels: junior high school
    same: junior high | middle school | 初中毕业
  - labels: high school
    same: senior high school | 高中毕业
  - labels: bachelor and above
    same: bachelor | bachelors degree | masters degree | phd | 本科 | 硕士 | 博士 | 研究生
    near: university | 大学
  - labels: unmarried
    same: never married | 没结过婚
    near: single | 单身 | 没结婚
  - labels: married or cohabiting
    same: 结婚了 | 已结婚
  - labels: divorced
    same: 离异 | 离婚
  - labels: widowed
    same: widow | a widow | widower | a widower | 丧偶
  - labels: retired
    same: 退休 | 已退休 | 已经退休
  - labels: employed
    same: 在职
    near: working | still working | 上班 | 在上班 | 在工作
  - labels: unemployed
    same: 失业 | 无业
    near: no job | not working | 没有工作 | 没工作
  - labels: living alone
    same: alone | live alone | on my own | 独居 | 一个人住 | 自己住
  - labels: with a spouse or partner
    same: with my wife | with my husband | 和老伴住
  - labels: with children
    same: with my children | with my son | with my daughter
  # Buttons
  - labels: yes
    same: $yes | y | correct | thats right | 没错 | 有
    near: $ok
  - labels: no
    same: $no | n | 没有 | 冇
    near: not really | wrong | 错了 | 没
  - labels: not sure
    same: |
      unsure | im not sure | i am not sure | dont know | i dont know | i do not know
      dunno | no idea | maybe | hard to say
      不确定 | 我不确定 | 不知道 | 我不知道 | 不清楚 | 说不清 | 说不好 | 说不准 | 不好说
  # Consent takes a plain yes; "ok" may only mean "I have read it".
  - labels: i agree
    same: agree | agreed | i consent | i accept | yes | 同意 | 我同意 | 我愿意 | 是 | 是的
  - labels: no, thank you
    same: |
      $disagrees | i disagree | i dont agree | i do not agree | no | no thanks
      我不同意 | 不愿意 | 不 | 不用 | 拒绝
  - labels: i am the patient
    same: patient | the patient | im the patient | me | myself | 患者 | 本人 | 我是病人
  - labels: a caregiver, for the patient
    same: |
      caregiver | a caregiver | carer | i am the caregiver | im the caregiver
      照护者 | 家属 | 我是照护者 | 我是家属
  - labels: start | continue
    same: |
      $yes | $ok | start | begin | continue | next | resume | carry on | go on | go
      go ahead | lets go | lets start | lets begin | ready | im ready | i am ready
      开始 | 继续 | 下一步 | 准备好了 | 我准备好了 | 来吧
  - labels: send | send and continue
    same: send | send it | submit | confirm | 提交 | 发送 | 确认 | 确定 | 确认提交
    near: $yes | $ok | done | 完成
  - labels: nothing else
    same: thats all | thats it | nothing more | no more | none | 没别的 | 没有别的 | 没有其他
