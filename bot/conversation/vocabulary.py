"""The words that may stand around an answer, and commands in words.

Lists are parted by bars and line ends. A comma in a phrase asks for a pause at that place.
"""

from enum import Flag, auto

from bot.conversation.expected import CommandName


class Allows(Flag):
    """What may be read beside a filler."""

    NUMBER = auto()
    WORDS = auto()
    COMMAND = auto()
    CERTAINTY = auto()  # without it, an answer is only offered for confirmation

    HEDGED = NUMBER | WORDS
    ANSWER = NUMBER | WORDS | CERTAINTY
    ANYTHING = NUMBER | WORDS | COMMAND | CERTAINTY


_THANKS = """please | pls | thanks | thank you | thank you very much | many thanks | thx
    谢谢 | 谢谢您 | 谢谢你 | 多谢 | 🙏 | 🙂 | 😊 | 🌹"""
_ADDRESS = "doctor | doc | nurse | 医生 | 大夫 | 护士"

BEFORE: dict[Allows, str] = {
    Allows.ANYTHING: f"""{_THANKS} | {_ADDRESS}
        um | umm | uh | uhh | er | erm | hm | hmm | mm | ah | oh, | well | so | sorry | hi | hello
        ok | okay | alright | right, | yes | yeah | yep | actually | honestly | to be honest
        嗯 | 呃 | 额 | 啊 | 哦 | 噢 | 唉 | 哎 | 那个 | 那就 | 那 | 请 | 麻烦您 | 麻烦你 | 您好 | 你好
        好的 | 好, | 好吧 | 是的 | 对, | 不好意思 | 对不起 | 其实 | 说实话""",
    Allows.ANSWER: """i think | i would say | id say | i will say | ill say | i said | i mean
        lets say | say | i choose | i pick | ill go with | i will go with | put | definitely
        it is | its | it was | it has been | its been | that is | thats | that would be
        it would be | i am | im | answer | my answer is | the answer is | option | choice | letter
        我觉得 | 觉得 | 我感觉 | 感觉 | 我认为 | 我想是 | 我看 | 我说 | 我是 | 就是 | 答案是 | 答案
        我觉得是 | 我选 | 选 | 我选择 | 选择 | 就选 | 选项 | 我的答案是""",
    Allows.NUMBER | Allows.CERTAINTY: """a | an | number | score | my score is | i give it
        id give it | i would give it | ill give it | i rate it | id rate it | i would rate it
        我 | 是 | 就 | 有 | 打 | 给 | 打个 | 给个 | 评分 | 分数""",
    Allows.WORDS | Allows.CERTAINTY: """i | i have | ive | i had | i have had | ive had | i feel
        there is | theres | just | only | 我 | 只 | 就""",
    Allows.COMMAND | Allows.CERTAINTY: """/ | lets | can we | can i | id like to | i would like to
        just | 我要 | 我想 | 先 | 帮我""",
    Allows.HEDGED: """maybe | perhaps | probably | possibly | i guess | i suppose | i reckon | like
        about | around | roughly | approximately | approx | ~ | ≈ | no,
        大概 | 大约 | 约 | 可能 | 也许 | 或许 | 应该 | 估计 | 好像 | 差不多 | 算是 | 不,
        大概是 | 可能是 | 应该是 | 好像是""",
    # The topic or the day named may not be the one asked about.
    Allows.NUMBER: """pain | pain is | my pain is | the pain is | pain level | sleep | sleep is
        my sleep is | mood | mood is | my mood is | today | now | only | just | still
        疼痛 | 疼 | 痛 | 睡眠 | 情绪 | 心情 | 今天 | 现在 | 只有 | 还是""",
}
# Only at a question: on other screens "he is the patient" is not "I am the patient".
BEFORE_OF_ANOTHER = """he is | hes | she is | shes | he says | she says | he said | she said
    he has | she has | 他 | 她 | 他是 | 她是 | 他说 | 她说 | 患者 | 病人"""
BEFORE_AN_AGE = """age | aged | my age is | his age is | her age is | only | just | now | turned
    i turned | i just turned | my mother is | my father is | my mum is | my mom is | my dad is
    my wife is | my husband is | the patient is
    今年 | 现在 | 已经 | 都 | 只有 | 才 | 刚 | 满 | 年龄 | 我的年龄 | 他的年龄 | 她的年龄
    我妈 | 我妈妈 | 我母亲 | 我爸 | 我爸爸 | 我父亲 | 老伴 | 我老伴"""

AFTER: dict[Allows, str] = {
    Allows.ANYTHING: f"""{_THANKS} | {_ADDRESS}
        吧 | 啊 | 呀 | 啦 | 哦 | 喔 | 哈 | 嘛 | 了 | 咯 | 喽""",
    Allows.ANSWER: "i think | i would say | id say | for me | really | overall | 的 | 我觉得 | 👍",
    Allows.COMMAND | Allows.CERTAINTY: "now | for now | 一下",
    Allows.HEDGED: """? | ~ | maybe | perhaps | probably | i guess | i suppose | ish | - ish | or so
        roughly | today | now | right now | 左右 | 上下 | 的样子 | 这样 | 差不多 | 大概 | 可能 | 呢""",
}
AFTER_AN_AGE = "now | this year"

UNITS = {
    "points": "point | points | pts | 分",
    "years": "year | years | year old | years old | years of age | yrs | yrs old | yo | y/o | 岁 | 周岁",
    "degrees": "degree | degrees | deg | ° | 度",
    "percent": "% | percent | per cent",
}
PERCENT_OF = "百分之"
OUT_OF_TEN = "out of 10 | out of ten | points out of 10 | points out of ten | on a scale of 0 to 10"
# 2/10 is also a fraction, a date and a place in a questionnaire.
OVER_TEN = "/10 | /10分 | 分/10分 | over 10 | over ten"

# What dictation and a shaky finger make of a lone number.
MISHEARD = {
    0: "o | zer | zerro",
    1: "won",
    2: "to | too | tow | 俩",
    3: "tree | thre | threee | 仨",
    4: "for | fore | foor",
    5: "fiv | fve",
    6: "sixx | siz",
    7: "sevn | sven | seve | sevem",
    8: "ate | eigth | eigt | eght",
    9: "nien | nin",
    10: "tenn | 🔟",
}
# Made of a number and fillers, and yet no number.
IDIOMS = "十分谢谢 | 十分多谢 | 十分的 | 有一 | 那一 | 那个一 | 一哈 | 一一"

COMMANDS: dict[CommandName, str] = {
    "start": """start | begin | resume | continue | carry on | start now
        开始 | 开始答题 | 开始问卷 | 继续""",
    "back": """back | go back | previous | previous question | the previous question | undo
        last question | go back one | back one | go back a question | change my last answer
        go back to the previous question | go back to the last question | i want to go back
        上一题 | 上题 | 上一个 | 上一步 | 上一个问题 | 上一道题 | 前一题 | 返回 | 后退 | 退回 | 撤销
        返回上一题 | 回到上一题 | 回上一题 | 退回上一题 | 改上一题 | 选错了 | 点错了 | 按错了""",
    "skip": """skip | skip it | skip this | skip this one | skip this question | skip question | pass
        next question | prefer not to say | i prefer not to say | rather not say | id rather not say
        i would rather not say | id rather not answer | i dont want to answer | i want to skip
        跳过 | 略过 | 跳过这题 | 跳过此题 | 跳过这一题 | 跳过这个 | 跳过这个问题 | 这题跳过 | 下一题
        不想回答 | 我不想回答 | 不想答 | 不想说 | 我不想说 | 不方便说 | 不方便回答""",
    "pause": """pause | later | not now | take a break | i need a break | i need a rest | wait
        continue later | finish later | stop for now | i want to pause | quit | exit
        暂停 | 停一下 | 休息一下 | 休息一会 | 休息一会儿 | 歇一会 | 歇一会儿 | 歇会儿 | 等一下 | 等会儿
        稍后 | 稍后再说 | 稍后继续 | 等会再说 | 等会儿再说 | 待会再说 | 以后再说 | 明天再说 | 退出""",
    "language": """language | change language | switch language | english | in english | chinese
        in chinese | speak english | speak chinese | switch to english | switch to chinese
        语言 | 换语言 | 切换语言 | 中文 | 英文 | 英语 | 汉语 | 简体 | 繁体 | 简体中文 | 繁体中文
        说中文 | 用中文 | 说英文 | 用英文 | 换成中文 | 换成英文""",
    # Someone who does not know is shown what the question means, with Skip beneath it:
    # skipping for them would cost most instruments their score.
    "help": """help | ? | explain | what | what do you mean | what does that mean
        what does this mean | what does it mean | dont understand | i dont understand
        i do not understand | dont know | i dont know | do not know | i do not know | dunno | idk
        not sure | im not sure | i am not sure | no idea | i have no idea | hard to say
        帮助 | 说明 | 解释 | 什么意思 | 啥意思 | 这是什么意思 | 不懂 | 看不懂 | 我看不懂 | 没看懂
        不明白 | 我不明白 | 不知道 | 我不知道 | 我也不知道 | 不晓得 | 不清楚 | 我不清楚 | 不太清楚
        不确定 | 我不确定 | 说不清 | 说不好 | 说不准 | 不好说""",
    "stop": "stop | unsubscribe | stop messages | stop reminders | 停止 | 退订 | 停止提醒",
}

NEGATIONS = """no | not | none | never | nope | neither | nor | cannot | cant | dont | without
    不 | 没 | 无 | 未 | 非 | 别 | 否"""
# One of these in place of another is a different answer, not a slip.
DECISIVE = """more | less | most | least | over | under | can | 上 | 下 | 内 | 多 | 少 | 大 | 小 | 高
    低 | 超 | 轻 | 中 | 重 | 左 | 右 | 男 | 女 | 很 | 全 | 半 | 周 | 月 | 年 | 次 | 能 | 难"""
