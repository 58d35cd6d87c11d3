# An overdose told by its amount, in Chinese. The format is in docs/maintainer/free-text.md.
# The counts are no clinical threshold: they only set such words apart from a list of doses.
words:
  many: 15|16|17|18|19|20|21|22|23|24|25|26|27|28|29|30|31|32|33|34|35|36|37|38|39|40|41|42|43|
    44|45|46|47|48|49|50|51|52|53|54|55|56|57|58|59|60|61|62|63|64|65|66|67|68|69|70|71|72|
    73|74|75|76|77|78|79|80|81|82|83|84|85|86|87|88|89|90|91|92|93|94|95|96|97|98|99|100|112|
    120|150|200|250|300|
    十 (五|六|七|八|九|几|多)|(二|三|四|五|六|七|八|九|几|好几|数|二三|三四|四五|五六) 十
    (一|二|三|四|五|六|七|八|九|)|(一|两|二|上|几) 百
  several: <many>|10|11|12|13|14|十 (一|二|三|四|)
  unit: (多|几|来|余|) (片|粒|颗|丸)
  drug: 药|药片|胶囊|安定|西泮|唑仑|匹克隆|唑吡坦|扑热息痛|氨基酚|布洛芬|止痛片|去痛片|匹林|华法林|
    格雷|地平|沙坦|洛尔|双胍|他汀|舍曲林|西汀|普兰|硫平|氮平|曲马多|地高辛|巴氯芬|喷丁|头孢
  named: (的|) (安眠|降压|止痛|止疼|降糖|感冒|退烧|抗抑郁|阿司|艾司|阿普|氯硝|劳拉|地|右佐|佐|对乙酰|
    氯吡|氨氯|硝苯|缬|美托|二甲|氟|帕罗|喹|奥|) <drug>
  pack: 瓶|盒|板|樽
  whole: (一|) 整 <pack>|一大把|满满一 <pack>
  lot: <whole>|(一|半|大半|两|二|三|四|五|几|好几|1|2|3|4|5) (整|) <pack>
  about: (大概|大约|差不多|将近|至少|有|)
  eat: 吃|吞|服|服用|吞服|口服|食|咽
  ate: <eat> (了|下|下了|下去|下去了|进去|掉|掉了|咗)
  together: 一次性|一次过|一口气|一下子|一下|一股脑|一顿|一起
  lately: 刚|刚刚|刚才|方才|分钟前|小时前
  all: (就|) (全|都|全都|全部|) (给|)
  food: 葡萄|花生|瓜子|樱桃|草莓|枣|红枣|糖|豆|黄豆|核桃|杏仁|坚果|枸杞|蓝莓|荔枝|桂圆|米|面包|饼干|
    薯片|肉|牛肉|菜|苹果|西瓜|水果|黄瓜|巧克力|水|矿泉水|奶|牛奶|酸奶|饭|罐头|点心|饺子|汤圆
  denied: (不|没|没有|未|别) (能|要|会|敢|可以|可能|)
  period: (一|两|三|几|半|这|上|每|本) (个|) (星期|礼拜|周|月|年)|(十|几|30|20|15) 天
  past: 去年|前年|年前|个月前
  supplied: 开|买|配|剩|还有|领|取药|拿药|寄|送|发

emergency:
  - phrases:
      - (一次|<together>) <all> <ate> <about> (<several> <unit>|<lot> (.|<named>))
      - <together> <all> (<eat>|) <about> (<many> <unit>|<lot> (.|<named>))
      - <ate> <about> (<many> <unit>|<whole> .|<whole> <named>)
      - <ate> <about> <several> <unit> (安眠药|安定)
      - <lately> <all> <ate> <about> <lot> (.|<named>)
      - <drug> (.|) <all> 喝 (了|下|下了) <whole> .
      - (<many> <unit>|<lot>) (<named>|) (.|) (一次|<together>) <all> (<ate>|<eat> (完|光|的))
      - (<many> <unit>|<lot> <named>|<drug> (.|) <lot>|<whole>) (.|) (一口气|一下子|一次性) .
      - 把 <many> <unit> (<named>|) <all> <ate>
      - <together> (干|喝|灌) (了|下|下了) <lot> <named>
      - <whole> <named> <lately> <eat> (完|光)
      - (<many> <unit>|<whole>) (<named>|) (.|) <lately> <all> (<ate>|<eat> 的)
      - (<many> <unit>|<whole>) (<named>|) (.|) <all> (吞 (了|下|掉)|<eat> (下去|进去))
      - <whole> (<named>|) (全|都|全都|全部) <ate>
    unless:
      - (<denied>|<past>|<period>|出院 (后|以来)) (我|他|她|) (就|才|一共|总共|已经|把|) (一|) _
      - _ (的|) <food> (.|了|和|吃)
      - <food> (.|) _
      - <supplied> (了|药|) _ .
      - _ (.|) (一|每) (天|日) (一|两|二|三|1|2|3) 次

  # With no verb. 一次 also means "per dose", and some remedies come as many tiny pills.
  - phrases:
      - 一次 (<eat>|) <about> <many> <unit>
      - <many> <unit> (.|) 一次 .
      - (.|<drug>) (一|) 整 (瓶|盒) (<named>|) .
    unless:
      - (<denied>|<period>|每天|每日|一天|一日) _
      - (<supplied>|滴丸|救心丸|水丸|地黄丸|<food>) ... (.|) _
      - _ (<food>|(.|) ((一|每) (天|日) (一|两|二|三|1|2|3) 次|(够|能|可以) 吃|还没|没开|没动))
