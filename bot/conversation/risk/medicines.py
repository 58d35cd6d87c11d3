"""Recognises a plain list of medicines, which the model would take for talk of an overdose.

It is only for the answer to a free-text question. One word from outside these lists leaves the
whole text to the model. The phrases always apply.
"""

import re

_NAMES = re.compile(
    r"\b(?:[a-z]+(?:statin|dipine|sartan|pril|olol|grel|grelor|xaban|gatran|prazole|gliptin"
    r"|gliflozin|thiazide|oxetine|pram)|aspirin|warfarin|metformin|insulin|gliclazide|glimepiride"
    r"|acarbose|ezetimibe|furosemide|indapamide|spironolactone|digoxin|sertraline|mirtazapine"
    r"|gabapentin|pregabalin|baclofen|levetiracetam|donepezil|paracetamol|ibuprofen|zopiclone"
    r"|levothyroxine|tamsulosin|folic acid|vitamin [a-e]|painkillers?"
    r"|(?:sleeping|blood pressure|water) (?:pills?|tablets?))(?![a-z])"
    "|拜?阿[司斯]匹[林灵]|氯吡格雷|替格瑞洛|西洛他唑|吲哚布芬|华法林|达比加群酯?|波立维|泰嘉"
    "|(?:利伐|阿哌|艾多)沙班|(?:阿托伐|瑞舒伐|匹伐|普伐|氟伐|辛伐)?他汀钙?|立普妥|可定|依折麦布"
    "|(?:苯磺酸)?(?:左旋?)?(?:氨氯|硝苯|非洛|尼莫)地平|(?:厄贝|替米|奥美|坎地|缬|氯)沙坦[钾酯]?"
    "|(?:卡托|依那|贝那|培哚)普利|(?:美托|比索)洛尔|倍他乐克|拜新同|络活喜|代文|氢氯噻嗪|吲达帕胺"
    "|呋塞米|螺内酯|地高辛|硝酸甘油|单硝酸异山梨酯|二甲双胍|阿卡波糖|格列(?:美脲|齐特|吡嗪|喹酮)"
    "|[达恩卡]格列净|[西利沙维]格列汀|(?:甘精|门冬)?胰岛素|丁苯酞|胞磷胆碱钠?|甲钴胺|叶酸|钙片"
    "|维生素[a-e]?|(?:奥美|泮托|雷贝|兰索)拉唑|舍曲林|(?:艾司)?西酞普兰|(?:氟|帕罗|度洛)西汀"
    "|多奈哌齐|美金刚|巴氯芬|加巴喷丁|普瑞巴林|左乙拉西坦|丙戊酸钠|布洛芬|艾司唑仑|右?佐匹克隆"
    "|银杏叶|血塞通|脑心通|(?:复方)?丹参|(?:降血?[压糖脂]的?|安眠|止[痛疼]|抗凝|感冒|胃|中)药"
)
# Doses of at most 1,000 mg or two tablets, times of day, and the words that join a list.
_USUAL = re.compile(
    r"(?<![0-9.])(?:[0-9]{1,3}(?:\.[0-9]+)?|1000) ?(?:mg|mcg|毫克|微克)"
    r"|(?<![0-9.])(?:[12]|0\.[0-9]+) ?(?:g|克|片|粒|颗|tablets?|pills?)|[半一两][片粒颗]"
    r"|(?<![0-9])[1-3一两三]次|每[天日晚早]|一[天日]|早上?|中午|晚上?|睡前|饭[前后]|各|还有|[和或及]"
    r"|我|现在|在吃|吃的是|(?:肠溶|缓释|控释|分散)?(?:片|软?胶囊|滴丸)"
    r"|\b(?:i|take|and|plus|once|twice|a|one|two|day|daily|at|in|the|every|morning|evening|night)\b"
    r"|[\s,.;。/+()]"
)


def is_medicine_list(text: str) -> bool:
    """Whether a folded text names medicines, with nothing but usual doses and times beside them."""
    rest, names = _NAMES.subn(" ", text)
    return bool(names) and not _USUAL.sub("", rest)
