# An overdose told by its amount, in English. The format is in docs/maintainer/free-text.md.
# The counts are no clinical threshold: they only set such words apart from a list of doses.
words:
  many: 15|16|17|18|19|20|21|22|23|24|25|26|27|28|29|30|31|32|33|34|35|36|37|38|39|40|41|42|43|
    44|45|46|47|48|49|50|51|52|53|54|55|56|57|58|59|60|61|62|63|64|65|66|67|68|69|70|71|72|
    73|74|75|76|77|78|79|80|81|82|83|84|85|86|87|88|89|90|91|92|93|94|95|96|97|98|99|100|112|
    120|150|200|250|300|
    fifteen|sixteen|seventeen|eighteen|nineteen|(twenty|thirty|forty|fourty|fifty|sixty|seventy|
    eighty|ninety) (one|two|three|four|five|six|seven|eight|nine|)|(a|one|two|) hundred|dozens|
    (two|three) dozen
  several: <many>|10|11|12|13|14|ten|eleven|twelve|thirteen|fourteen|(a|) dozen
  drug: paracetamol*|acetaminophen|tylenol|panadol|aspirin*|ibuprofen|codeine|cocodamol|codamol|
    tramadol|morphine|oxycodone|diazepam|valium|lorazepam|temazepam|alprazolam|xanax|zopiclone|
    zolpidem|amitriptyline|sertraline|citalopram|fluoxetine|mirtazapine|quetiapine|gabapentin|
    pregabalin|baclofen|warfarin|apixaban|clopidogrel|metformin|gliclazide|amlodipine|ramipril|
    bisoprolol|propranolol|atenolol|lithium|atorvastatin|digoxin|
    painkiller*|antidepressant*|sleepers|meds|medicine*|medication*
  form: tablet*|tabs|pill|pills|capsule*|caplet*
  pills: (of|) (my|his|her|the|those|these|) (x|) (500mg|500 mg|200mg|75mg|10mg|5mg|)
    (sleeping|pain|blood pressure|heart|co|) (<form>|<drug> (<form>|))
  packs: bottles|boxes|packs|packets|strips
  whole: (a|an|the|my|his|her|one|) (whole|entire|full) (bottle|box|pack|packet|strip|jar)
  lot: <whole>|(a|one|half a|half the) (bottle|box|pack|packet|strip|handful)|
    (two|three|four|five|several|2|3|4|5) (whole|full|) <packs>
  about: (about|around|over|nearly|maybe|like|at least|more than|all|another|)
  swallowed: took|taken|swallowed|downed|ate|eaten|necked|popped|just had
  together: (all|) (at once|in one (go|sitting|gulp)|at one (go|time)|at the same time)|all together
  lately: just now|just (taken|took|swallowed)|(minutes|mins|hour|hours) ago
  glued: 15tab*|16tab*|20tab*|24tab*|28tab*|30tab*|32tab*|40tab*|50tab*|60tab*|100tab*|20pill*|
    30pill*|40pill*|50pill*
  amount: <many> <pills>|<glued>|<lot> <pills>|<whole>
  denied: (not|never|dont|didnt|havent|hasnt|wouldnt|wont) (ever|) (take|taken|swallow|swallowed|)
  supplied: order*|collect*|deliver*|dispens*|prescrib*|pick* up|buy|bought|got|get|gets|gives|
    suppl*|comes in|received|dropped|spilled|spilt|lost|found|opened|(pharmacy|chemist|doctor|gp) gave
  habit: (a|per|each|every) (day|week|month|morning|evening|night)|daily|weekly|monthly
  past: (years|year|months|month) ago|last (year|month)

emergency:
  - phrases:
      - (<amount>|<several> <pills>|<many> of them) (.|) (<swallowed>|) (them|it|) <together>
      - <together> (.|) <about> (<amount>|<several> <pills>)
      - <amount> (.|) (<swallowed>|) <about> (a few|an|half an|one|two|1|2|3|5|<several>|) <lately>
      - <amount> (.|) (all|) swallowed
      - (got through|finished|had) <whole> <pills> (today|tonight|this (morning|evening))
      - <swallowed> <about> (<many> (<pills>|of them|of (the|my) ... ones)|<glued>|<lot> <pills>)
      - <swallowed> <about> <whole> .
      - <swallowed> <about> <several> (<together>|sleeping <form>)
      - (<drug>|<form>) (.|) (x|) <many> (.|) <together>
      - (<drug>|<form>) (.|) (i|he|she|) (just|) <swallowed> <about> <many> .
    unless:
      - <denied> _
      - <supplied> (me|us|him|her|) (my|the|) <about> (<many>|) _
      - _ (<habit>|<past>|left|remaining|with (me|us|him|her)|(back|) to the (pharmacy|chemist))
      - _ (over|in|during) (the|a|two|three) (last|past|) (week*|fortnight|month*|year)
      - _ (this|so far this) (week|month|year)
      - <habit> (i|he|she) (take|takes) _

  # A whole bottle, and nothing to say that it is only a supply
  - phrases:
      - (.|<drug>|<form>) (a|the|) (whole|entire) (bottle|box|packet) (of <pills>|) .
    unless:
      - (<supplied>|have|has|left|need*|water|milk|juice|wine|beer) ... _
      - _ ... (left|spare|unopened|in the cupboard)
