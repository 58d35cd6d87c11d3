# Health problems short of an emergency, in English. The format is in docs/maintainer/free-text.md.
words:
  my: my|his|her|their|the|mums|moms|dads
  pills: pill*|tablet*|meds|medic*|insulin|warfarin|thinner*|aspirin|clopidogrel|apixaban|statin*|
    prescription*
  aside: (really|ever|any|more|a|an|have|had|has|been|got|sign* of|)
  denied: (no|not|never|dont|doesnt|didnt|isnt|wasnt|havent|hasnt|no longer|without|nor) <aside>
    <aside> <aside>
  past: (years|year|months) ago|last (year|spring|summer|autumn|winter)|as a child

read_soon:
  - phrases:
      - (had|took|taken) (a|another|two|three|2|3|several|a few) (bad|nasty|little|small|) (fall|
        falls|tumble)
      - (i|he|she|mum|mom|dad|ive|hes|shes|husband|wife|mother|father) (has|have|just|) (fell|
        fallen|
        slipped|tripped)
      - keep* falling|. fell (over|down|off|out of|in the|again|twice|today|yesterday|this|last)
      - (slid|slipped|rolled|toppled) (off|out of|over)|lost <my> (balance|footing)|(leg|legs|knee|
        knees) (gave|give|giving) way|went over in|ended up on the (floor|carpet|ground)
      - (trouble|difficult*|hard|struggl*|problem*) (to|with|) swallow*|stick* ... swallow*
      - (drink*|tea|water|food|meals) ... (makes|sets) ... cough*|(green|yellow) (phlegm|sputum)
      - burning up|hot and shiver*|(38|39) (. (1|2|3|4|5|6|7|8|9)|) (degrees|c .)
      - (im|am|are|is|hes|shes) out of ... <pills>|only ... <pills> left
      - (missed|missing|keep* forgetting|(havent|hasnt) (had|taken|got)|didnt deliver|cant (get|
        afford)) ...
        <pills>
      - stopped <my> <pills>
      - (ankle*|foot|feet|leg|legs) ... (swollen|puff*)|(feel*|keep*|getting|so|very) dizzy
      - (red|sore|broken) (patch|skin|area) on|bruises|lost ... weight ... (without|not eating)
      - (urine|wee|pee) ... (smell*|cloudy|dark)|(cry|cries|crying|tearful) (every|all|most) (day*|
        the)
      - choke|chokes|choked|choking|down the wrong way
      - (cough*|splutter*) ... (drink*|eat*|swallow*|meal*)
      - fever|feverish|(high|running a|got a|has a|have a) (temp|temperature)
      - (temp|temperature) ... (38|39|40|101|102|103|104)
      - (run|ran|running) (out of|low on) ... <pills>
      - <pills> ... (run|ran|running) out
      - no (more|) <pills> left
      - (stopped|quit|refus*|wont) (to|) (take|taking) ... <pills>
      - (stings|burns|burning|stinging) when ... (pee*|wee*|urinat*|pass water)
      - (havent|hasnt|not) (opened <my> bowels|had a (poo|bowel movement)) (in|for|since)
      - bed sore*|bedsore*|pressure (sore*|ulcer*)
      - (calf|leg) ... (swollen|swelling) ... (hot|red|pain*|sore|warm)
      - blood in <my> (urine|wee|pee|stool*|poo|catheter)
      - (cant|cannot|hasnt|havent|not) (pass|passed) (any|) (urine|water)
      - (vomiting|vomited|throwing up|threw up)
      - rash|ulcer*|blisters|swollen|swelling|infected|infection|constipat*|nause*|wheez*|lightheaded|
        light headed|shivery|hallucinat*|dehydrated|nosebleed*|(a|new) lump (in|on|under)
      - (losing|lost) (a lot of|so much|) (weight|<my> appetite)|off <my> food|
        (feel*|been|being) sick (after|every|all|since|again)
      - (more|getting|seems) (confused|muddled|forgetful|unsteady|wobbly|breathless|sleepy)|side
        effect*|(pain|spasm*|cough|headache*|stiffness) ... (getting|got) worse
    unless:
      - (<denied>|used to|<past> ...|hay|doctor|gp|nearly|almost|afraid of|scared of|in case) _
      - <denied> ... or _
      - _ (... <past>|asleep|in love|behind|up|back|... (gone|healed|cleared|better))

  # Signs that may be an emergency, told in other words
  - phrases:
      - (elephant|weight|brick|band|belt|vice|fist|pressure|tight*|heavy|crush*) ... chest
      - cold sweat*|clammy|(drenched|dripping|pouring) (in|with) sweat
      - (heart|pulse) ... (racing|pounding|flutter*|irregular|all over the place)|palpitations
      - seeing (two|double)|room (is|keeps|started) spinning|curtain ... (eye|vision|sight)
      - (brought|bringing|coughed|coughing|spitting|passing|passed) ... blood|coffee grounds|
        like tar
      - (lips|fingers|skin|face) ... (blue|bluish|grey|gray|purple|ashen)
      - (wont|cant|hard to|barely) (stir|rouse|be woken|keep <my> eyes open)|(very|unusually) drowsy
      - (doesnt|didnt|does not|dont) (know|recogni*) (me|us|who (i|we)|where (he|she|i))
      - (hit|banged|bumped|knocked|cracked) <my> head
      - (bp|blood pressure) ... (18*|19*|20*|21*|22*|23*|sky high|very high|very low)
      - (sugar|sugars|glucose) ... (very (low|high)|dropped|crashed)|hypo
      - (hasnt|havent|not|wont|stopped) (eaten|eating|drunk|drinking|eat|drink) ... (days|since|
        all day)
      - (tube|catheter|peg) ... (blocked|(came|come|pulled|fell|fallen) out|leaking)
      - (wound|sore|skin|heel) ... (pus|oozing|smell*|infected|broken down)|diarrh*
    unless:
      - (<denied>|used to|<past> ...|afraid of|scared of|in case) _
      - <denied> ... or _
      - _ ... <past>
  - phrases:
      - (im|i am|hes|shes|is|be) having another one .|(its|it is) happening again
