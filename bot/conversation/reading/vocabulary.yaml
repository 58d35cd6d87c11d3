# The words that may stand around an answer, and commands in words.
# Lists are written as in equivalents.yaml. A comma in a phrase asks for a pause at that place.
# Fillers are grouped by what may be read beside them: `Allows` in
# bot/conversation/reading/vocabulary.py names the groups.

words:
  thanks: |
    please | pls | thanks | thank you | thank you very much | many thanks | thx
    谢谢 | 谢谢您 | 谢谢你 | 多谢 | 🙏 | 🙂 | 😊 | 🌹

before:
  anything: |
    $thanks
    um | umm | uh | uhh | er | erm | hm | hmm | mm | ah | oh, | well | sorry | hi, | hello
    ok | okay | alright | right, | yes | yeah | yep | actually | honestly | to be honest
    嗯 | 呃 | 额 | 啊 | 哦 | 噢 | 唉 | 哎 | 那个, | 那就 | 请 | 麻烦您 | 麻烦你 | 您好 | 你好
    好的 | 好, | 好吧 | 是的 | 对, | 不好意思 | 对不起 | 其实 | 说实话
    good morning | good afternoon | good evening | 早上好 | 下午好 | 晚上好
  answer: doctor | nurse | 医生 | 大夫 | 护士
  command: |
    / | lets | can we | can i | id like to | i would like to | just
    我要 | 我想 | 先 | 帮我 | 可以

# Away from a question, "I have nothing" is something to pass on and not the button "Nothing".
before_an_answer:
  answer: |
    i think | i would say | id say | i will say | ill say | i said | i mean
    lets say | say | i choose | i pick | ill go with | i will go with | put | definitely | so
    it is | its | it was | it has been | its been | that is | thats | that would be | i am | im
    it would be | answer | my answer is | the answer is | option | choice | letter
    he is | hes | she is | shes | he says | she says | he said | she said
    我 | 我觉得 | 觉得 | 我感觉 | 感觉 | 我认为 | 我想是 | 我看 | 我说 | 我是 | 就 | 就是
    我觉得是 | 我选 | 选 | 我选择 | 选择 | 选项 | 答案 | 答案是 | 我的答案是
    他 | 她 | 他是 | 她是 | 他说 | 她说 | 患者 | 病人
  number certainty: |
    a | an | number | score | my score is | i give it
    id give it | i would give it | ill give it | i rate it | id rate it | i would rate it
    rate it | give it | level | 是 | 有 | 打 | 给 | 评 | 打个 | 给个 | 评分 | 分数
  words certainty: |
    i | i have | ive | i had | i have had | ive had | he has
    she has | there is | with | for | on | just | only | 只 | 我也
  hedged: |
    maybe | perhaps | probably | possibly | i guess | i suppose | i reckon | like
    about | around | roughly | approximately | approx | ~ | ≈
    大概 | 大约 | 约 | 可能 | 也许 | 或许 | 应该 | 估计 | 好像 | 差不多 | 算是 | 算
    大概是 | 可能是 | 应该是 | 好像是
  # The topic or the day named may not be the one asked about.
  number: |
    pain | pain is | my pain is | the pain is | pain level | sleep is | mood
    my sleep is | mood is | my mood is | today | now | only | just | still | no,
    疼痛 | 我的疼痛 | 疼 | 痛 | 睡眠 | 情绪 | 心情 | 今天 | 现在 | 只有 | 还是 | 不,

before_an_age:
  number certainty: |
    age | aged | my age is | his age is | her age is | only
    just | now | turned | i turned | i just turned | the patient is
    今年 | 现在 | 已经 | 都 | 只有 | 才 | 刚 | 满 | 年龄 | 我的年龄 | 他的年龄 | 她的年龄
  # The relative may not be the patient.
  number: |
    my mother is | my father is | my mum is | my mom is | my dad is | my wife is
    my husband is | 我妈 | 我妈妈 | 我母亲 | 我爸 | 我爸爸 | 我父亲 | 老伴

after:
  anything: $thanks | 吧 | 啊 | 呀 | 啦 | 哦 | 喔 | 嘛 | 了 | 咯 | 喽
  # Without the pause, 陆医生 is Doctor Lu and not "six, doctor".
  answer: |
    i think | i would say | id say | for me | really | overall | 我觉得 | 👍
    thanks doctor | thank you doctor | 谢谢医生 | 谢谢大夫 | 谢谢护士
    , doctor | , nurse | , 医生 | , 大夫 | , 护士
  words certainty: 的
  command: |
    ? | for now | 一下 | 吗
  hedged: |
    ? | ~ | maybe | perhaps | probably | i guess | i suppose | ish | - ish | or so
    roughly | today | now | right now | 左右 | 上下 | 的样子 | 这样 | 差不多 | 大概 | 可能
    , yes | , ok | , 对 | on the scale

after_an_age:
  number certainty: now | this year

units:
  points: point | points | pts | 分
  years: |
    year | years | year old | years old | years of age | yrs | yrs old | y | yo | y/o
    岁 | 周岁
  degrees: degree | degrees | deg | ° | 度
  percent: |
    % | percent | per cent

percent_of: 百分之

out_of_ten: out of 10 | out of ten | points out of 10 | points out of ten | on a scale of 0 to 10

# Only offered: 2/10 is also a fraction, a date and a place in a questionnaire.
maybe_of_ten: /10 | /10分 | 分/10分 | of 10 | over 10 | over ten | 级 | 分疼 | 分痛

# What dictation and a shaky finger make of a lone number.
misheard:
  0: o | zer | zerro
  1: won
  2: to | too | tow | 俩
  3: tree | thre | threee | 仨
  4: for | fore | foor
  5: fiv | fve | 五份
  6: sixx | siz | 六份
  7: sevn | sven | seve | sevem | 气氛 | 七份
  8: ate | eigth | eigt | eght | 八份
  9: nien | nin | 九份
  10: tenn | 🔟

# Characters of the scales' labels, each with those that a pinyin keyboard offers in its place.
homophones: |
  几机级及己 乎呼胡 每没美 天填添田 有又油友 完玩 全权 半办般班 以已 时事是 间见
  同通统童 意义一议易 立力利 强墙 烈列 适十 困捆 难南 做作坐 到道 疼腾 题提

# Made of fillers and an answer or a command, and yet neither.
idioms: |
  十分疼 | 十分痛 | 十分谢谢 | 十分多谢 | 我十分 | 觉得十分 | 感觉十分 | 有一 | 我两
  i have a | i had a | i am a | im a | just a | please help | please, help

commands:
  start: |
    start | begin | resume | continue | carry on | start now | start again
    开始 | 开始答题 | 开始问卷 | 继续
  back: |
    back | go back | previous | previous question | the previous question | undo
    last question | go back one | back one | go back a question | change my last answer
    go back to the previous question | go back to the last question | i want to go back
    上一题 | 上题 | 上一个 | 上一步 | 上一个问题 | 上一道题 | 前一题 | 返回 | 后退 | 退回
    返回上一题 | 回到上一题 | 回上一题 | 退回上一题 | 改上一题 | 撤销 | 选错了 | 点错了
  skip: |
    skip | skip it | skip this | skip this one | skip this question | skip question
    pass | next question | prefer not to say | i prefer not to say | rather not say
    id rather not say | i would rather not say | id rather not answer | i dont want to answer
    i want to skip | 跳过 | 略过 | 跳过这题 | 跳过此题 | 跳过这一题 | 跳过这个 | 跳过这个问题
    这题跳过 | 下一题 | 不想回答 | 我不想回答 | 不想答 | 不想说 | 不方便说 | 不方便回答
  pause: |
    pause | later | not now | take a break | take a rest | i need a break | wait
    i need a rest | continue later | finish later | stop for now | i want to pause | quit | exit
    暂停 | 停一下 | 休息一下 | 休息一会 | 休息一会儿 | 歇一会 | 歇一会儿 | 歇会儿 | 等一下
    稍后 | 稍后再答 | 稍后再说 | 稍后继续 | 等会再说 | 等会儿再说 | 待会再说 | 以后再说
    退出
  language: |
    language | change language | switch language | english | in english | chinese
    in chinese | speak english | speak chinese | switch to english | switch to chinese
    语言 | 换语言 | 切换语言 | 中文 | 英文 | 英语 | 汉语 | 简体 | 繁体 | 简体中文 | 繁体中文
    说中文 | 用中文 | 说英文 | 用英文 | 换成中文 | 换成英文 | 语言 language
  # Someone who does not know is shown what the question means, with Skip beneath it:
  # skipping for them would cost most instruments their score.
  help: |
    help | ? | explain | what? | what do you mean | what does that mean
    what does this mean | what does it mean | dont understand | i dont understand
    i do not understand | dont know | i dont know | do not know | i do not know | dunno | idk
    not sure | im not sure | i am not sure | no idea | i have no idea | hard to say
    帮助 | 说明 | 解释 | 什么意思 | 啥意思 | 这是什么意思 | 不懂 | 看不懂 | 我看不懂 | 没看懂
    不明白 | 我不明白 | 不知道 | 我不知道 | 我也不知道 | 不晓得 | 不清楚 | 我不清楚 | 不太清楚
    不确定 | 我不确定 | 说不清 | 说不好 | 说不准 | 不好说 | 不记得 | 记不清 | 我不记得
    cant remember | i cant remember | dont remember | i dont remember
  stop: stop | stop now | unsubscribe | stop messages | stop reminders | 停止 | 退订

# What people type for a button on one screen and nowhere else, by phase and action.
buttons:
  asking:
    ticked: Done | 完成
  declined:
    start: Read it again | 再看一遍说明 | Take part | Join | 参加 | 重新参加
  closing:
    skip: No | Nothing | That is all | 没有 | 没了 | 无
  review:
    send: Nothing | Nothing else | That is all | 没有了 | 没了
  safety:
    reply:yes: Safe | I am safe | I'm safe | Yes, I am | 安全 | 我很安全 | 很安全
    reply:no: Not safe | I am not safe | I'm not safe | 不安全 | 我不安全
  company:
    reply:yes: 有 | 有人
    reply:no: Alone | I am alone | 没人 | 一个人

negations: |
  no | not | none | never | nope | neither | nor | cannot | cant | dont | without
  不 | 没 | 无 | 未 | 否

# One of these in place of another word makes a different answer, not a slip.
decisive: more | less | most | least | over | under | can
