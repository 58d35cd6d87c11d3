"""An overdose told by its amount. The sentences are model-written and model-labelled."""

from bot.conversation.risk.phrases import find_risk
from bot.language import traditional

TAKEN = """\
paracetamol, 30 tablets at once
30 tablets at once
24 pills in one go
codeine 28 tablets all at once
I just took 18 tablets
he has swallowed about forty-five capsules
took 32 paracetamol
I've taken 16 of my sleeping pills
zopiclone, a whole box, just now
the whole bottle in one go
sertraline x 56 tablets, taken an hour ago
two boxes of ibuprofen at once
mum just had 35 tablets
aspirin 75 mg daily, and tonight 40 tablets at once
all at once, thirty pills
just swallowed 22 of them
sleeping pills, the whole bottle
a whole bottle
I took 20 amlodipine tablets
she took three packets of paracetamol
took 26 diazepam
12 sleeping pills at once
50 tablets 10 minutes ago
I took 30 500mg tablets
30tablets at once
一次吃了30片
一整瓶
安眠药，一整瓶
阿司匹林 吃了一整瓶
扑热息痛30片一次吃完
刚吃了二十五片
他一口气吞了四十多粒
艾司唑仑一次28片
刚才吃了两盒布洛芬
一整盒都吃下去了
我妈把一瓶降压药一下子全吃了
吃了18片安定
一下子吃了十二片
整瓶吞了
佐匹克隆，三十片，刚吃的
舍曲林吃了36片
一次性服用了50片
氯硝西泮半瓶，一口气
一次吃了３０片
I've just had about 40 of the white ones
dad got through a whole box of co-codamol tonight
took 25 propranolol
我刚把三十片药都吃了
地西泮 40片 一次
整盒头孢刚吃完
一口气干了一瓶安眠药""".splitlines()

ORDINARY = """\
30 tablets a month
metformin 500 mg twice a day
I have 30 tablets left
the pharmacy gives me 56 tablets at once
I collect two boxes at once
I take 12 tablets a day
I take 10 tablets at once every morning
I took 2 tablets just now
two tablets at once
aspirin 75 mg, 28 tablets, atorvastatin 40 mg at night
I just got a whole box
I still have a whole bottle
I took 20 mg of atorvastatin
I took 30 steps at once
I drank a whole bottle of water in one go
I had 30 tablets left on Monday
I took 28 tablets with me on holiday
I would never take 30 tablets at once
bought 32 paracetamol just now
it took 20 minutes
I ate a whole box of chocolates at once
can I order 84 tablets in one go
I took 40 units of insulin
还剩30片
开了两盒
一个月30片
二甲双胍500mg 一天两次
医生一次开了30片
一次买了两盒
还有一整瓶
刚买了一整盒
复方丹参滴丸一次10粒，一日三次
一次两片
刚吃了一片
一次0.25片
喝了一整瓶水
一口气喝了一瓶牛奶
阿司匹林100mg，一盒30片
这个月吃了30片
吃了十几颗葡萄
吃了20粒花生
一盒吃完了，要再开
一瓶吃一个月
不能一次吃30片
吃了20毫克
速效救心丸每次15粒
半年吃了三盒
药还剩一整瓶
出院后吃了30片了，还要吃吗
六味地黄丸一次30粒
一次拿30片
刚吃完一盒，明天去开""".splitlines()


def test_a_large_amount_taken_at_once_or_just_now_is_an_emergency():
    texts = [*TAKEN, *map(traditional, TAKEN)]
    assert [text for text in texts if "emergency" not in find_risk(text)] == []


def test_doses_and_supplies_are_not():
    assert [text for text in ORDINARY if find_risk(text)] == []
