# Emergencies, in English. The format is in docs/maintainer/free-text.md.
words:
  my: my|his|her|their|the|mums|moms|dads|one|both
  cant: cant|cannot|can not|couldnt|could not|unable to|not able to|can no longer|isnt able to|wont
  link: (is|are|was|has|have|had|keeps|feels|feel|felt|feeling|looks|look|seems|gone|went|going|got|
    getting|become|became|turned|turning|started|starting|to|been|all|very|really|so|a bit|a little|
    quite|completely|totally|suddenly|just|now|still|also|)
  is: <link> <link> <link>
  limb: arm|arms|leg|legs|hand|side|face|body
  sudden: sudden*|suden*|all at once|out of nowhere|out of the blue|minutes ago|mins ago|an hour
    ago|hours ago|abruptly|without warning
  lately: <sudden>|just now|just started|this morning|tonight|since (last night|lunch|breakfast|
    dinner|yesterday)|woke up (and|with)|(had|after) a nap and
  new: (this|it|that|which) is new|(its|thats) new|never (happened|had (this|it|that)) before|(only|
    ) just (started|began|happened)|(started|began|came on) (today|<lately>)|(in|for) the (last|
    past) (few|half|) (hour*|minutes)
  loss: <cant> (move|lift|raise|feel|use) <my> (whole|entire|) (left|right|other|good|) <limb>|
    <cant> (speak|talk|get <my> words out)|<limb> <is> (numb|limp|paraly*|dead|floppy)|<limb> (wont|
    will not|doesnt|isnt) (move|work|lift|moving|working)|lost the use of <my> (left|right|good|)
    <limb>
  sign: <loss>|<cant> (see|stand|walk|swallow|understand|move|smile)|numb|numbness|weak|weakness|
    paraly*|slur*|droop*|confused|confusion|blind|blurr*|double vision|seeing double|(lost|loss of)
    (<my>|) (balance|vision|sight|speech|feeling)|vertigo|spinning|given way|stopped working|gave
    way|limp|floppy|(cant|not) (hold|grip|lift|find (<my>|the) words|making sense)|(speech|words|
    vision|face|sight) ... (funny|strange|odd|wrong|garbled|jumbled|black|dark)|off balance|
    unsteady|(very|so|severe*) dizz*
  fell: fell|fallen|had a (bad|nasty|) fall|slipped|tripped|took a (fall|tumble)
  pills: pill*|tablet*|meds|medic*|painkiller*|paracetamol|tylenol|aspirin|insulin|morphine|
    warfarin|blood thinner*
  swallowed: took|taken|swallowed|downed|ate|eaten|necked|injected|(gave|given) (him|her)
  period: week|weeks|fortnight*|month|months|(two|three|four|five|few|several|2|3|4|5|7) days
  container: pillbox*|pill (box|bottle|organi*)|dosette|dosset*|blister (pack*|strip*)
  together: at once|in one (go|sitting|night)|all together|at one time|in a single
  aside: (really|ever|any|more|new|further|other|a|an|have|had|having|has|been|get|got|getting|feel|
    feeling|felt|experienc*|notic*|sign* of|history of|sudden|severe|)
  denied: (no|not|never|dont|doesnt|didnt|isnt|wasnt|havent|hasnt|no longer|without|denies|denied|
    nor|neither|free of) <aside> <aside> <aside>
  feared: (afraid|scared|fear|frightened|worr*|anxious|terrified|risk|chance*|prevent*|avoid*) (of|
    about|for|that|) (having|getting|(i|he|she) (will|might|could|may) (have|get|be)|) (a|an|
    another|)
  past: (a|one|two|three|four|five|six|a few|few|several|many|some|2|3|4|5|6|10|) (years|year|
    months|month|weeks) ago|last (year|month|spring|summer|autumn|winter)|in (19*|20*)|as a child|
    (when|while) (i|he|she) (had (the|my|his|her) stroke|was in (the|) hospital)
  once: (<past>|. <past> .) (i|he|she) (had|was|got|) (a|an|)|used to (have|get|be) (a|)|history of
  symptom: pain|chest pain|fever|cough|nausea|vomiting|dizziness|headache*|falls|fits|seizures|
    weakness|numbness|palpitations|shortness of breath|breathlessness|choking|swelling|bleeding|
    drooping|(trouble|difficulty) (breathing|swallowing)
  neither: <denied> <symptom> (. <symptom>|) (. <symptom>|) (.|) (or|nor) (any|)
  old: <past>|used to|(since|from|after|because of|due to) (the|my|his|her|that|a) (first|last|)
    stroke|as (usual|always|before)|for (a few|two|three|six|many|) (months|years|weeks)|always|
    usually|sometimes|occasionally|at times|when (im|hes|shes|i am|i get|) tired|same as
  mending: (getting|much|a bit|is|has|are) (better|improv*)|improving|has gone .|went away

emergency:
  # Stroke signs said to be sudden or new
  - phrases:
      - (<sudden>) (.|) ... <sign>
      - <sign> ... (<sudden>)
      - <sign> ... . ... (started|began|came on|happened) ... <sudden>
      - <sign> ... (.|) ... <new>
      - (seeing double|double vision|slur*|<cant> (see|speak|talk|swallow)) ... (and|.) ... (dizzy|
        spinning|headache|vomit*|numb|weak .)
      - (doesnt|does not|cant) (recogni*|know) (me|us|where (he|she) is) ... (talking|speech|
        confused)
      - <lately> (.|) ... (<loss>)
      - (<loss>) ... <lately>
      - new (weakness|numbness|confusion|slur*|droop*|paralysis)
      - (good|other) (arm|leg|hand|side) <is> (weak|numb|limp)
      - (droop*|slur*|garbled|lopsided) ... (again|today|now|<lately>|worse)
      - (<limb>|speech|weakness|numbness) <is> (much|) (weaker|more slurred|number|worse) (than
        (yesterday|this morning|an hour ago)|by the (minute|hour))
      - (failed|positive) (the|) fast test
      - (showing|has|having|got) (new|) (signs|symptoms) of (a|another|) (stroke|heart attack)
      - stroke (signs|symptoms) (again|now|are back)
      - (sudden*|thunderclap|explosive|worst) ... (headache|head ache|head pain|pain in <my> head)
      - (headache|head ache|pain in <my> head|head hurts) ... (sudden*|worst|out of nowhere)
      - (excruciating|unbearable|blinding|agoni*) headache
      - head ... (explod*|burst*)
      - (severe|terrible|splitting|bad|awful) headache ... (vomit*|throwing up|being sick|feel sick|
        stiff neck|dizzy|confused|blurr*)
      - <sign> ... (.|) ... (was|were) (fine|ok|okay|normal|alright|all right) (last night|
        yesterday|earlier|this morning|at (breakfast|lunch|bedtime)|an hour|before)
      - (fine|ok|okay|normal|alright) (last night|yesterday|earlier|this morning|at (breakfast|
        lunch|bedtime)|an hour ago|a minute ago) ... (.|) ... (<loss>|slur*|droop*|confused)
      - <sign> ... (.|) ... (like|same as) (the|my|his|her) (first|last) (stroke|time)
      - (is|seeing|see) (double|two of) ... (.|) ... (spinning|dizzy|vomit*|sick|stand)
      - (spinning|dizzy) ... (.|) ... seeing (double|two of)
      - <limb> ... <cant> (lift|move|feel|use) it ... (<lately>|minutes)
      - (pain in <my> head|headache) ... (.|) ... (in seconds|in an instant|like a (hammer|thunder*|
        bolt))
      - <limb> (has|have|) just (stopped working|given way|gone)
      - <cant> (swallow|see|stand) ... since (this morning|last night|lunch|breakfast)
      - never had a headache (like|this|so|as)
      - face (suddenly|has suddenly) (feels|gone|went) (heavy|odd|strange|funny)
    unless:
      - <denied> _
      - (less|still a bit|still a little) _
      - <neither> _
      - _ <past>

  # Stroke signs that count unless they are old
  - phrases:
      - (face|mouth|smile|lip) <is> (wonky|slack|pulled to|hanging|slipp*|droop*|drop*|lopsided|
        crooked|twisted|sagg*|uneven|fallen|numb)
      - (facial|face) (droop*|weakness|numbness)
      - droop* (face|mouth|smile)
      - (speech|words|voice) <is> (coming out|sounds|) (all|) (slur*|garbled|jumbled|gibberish|
        funny|strange|weird|muddled|wrong)
      - slurring
      - (slurred|garbled) (speech|words)
      - (talking|speaking) (gibberish|nonsense|rubbish|funny|strangely)
      - (hes|shes|he is|she is|he isnt|she isnt) (not|) making (no|any) sense
      - (went|gone|going) blind
      - (lost|losing) (<my>|) (sight|vision)
      - <cant> see (out of|from|with|in) <my> (left|right|) eye
      - (vision|sight) <is> (black|dark)
      - (arm|leg|side|hand) (just|has|has just|) (went|gone) (all|completely|) (numb|limp|weak|dead|
        floppy)
      - <cant> (speak|talk) (properly|clearly|at all|.)
      - <cant> get <my> words out
      - (<loss>) (.|) (and|or|) ... (<loss>|<cant> smile)
      - one side of <my> (face|body|mouth) <is> (numb|weak|droop*|paraly*|limp|drop*)
      - <cant> feel (the|one|my|his|her) (whole|) (left|right|) (side|face)
      - (face|mouth) ... (droop*|lopsided)
      - (left|right|one) side (of <my> (body|face)|) (has|is|just|has just|) (gone|went|going) (all|
        completely|) (numb|weak|limp|dead)
      - side of <my> (face|mouth) (isnt|is not|wont|doesnt) (move|moving|work*)
      - (face|mouth|smile) <is> (to|on|over to) one side
      - (face|mouth) <is> (pulling|pulled|twisting) (to|down)
    unless:
      - <denied> _
      - <neither> _
      - (<old>|still|less) ... _
      - . (ever|) since (the|my|his|her) stroke . ... _
      - _ ... (<old>|<mending>)
      - _ . (but|) (its|it|) (<mending>|as usual|same as)
      - _ . (so|) (i am|im|i will|ill) (answering|answer|filling|typing|helping)
      - _ (where|because|after) (i|he|she) (lay|slept|sat|was lying)

  # A stroke or heart attack named
  - phrases:
      - (im|am|is|hes|shes|be|are|dads|mums|moms) having (a|an|another) (mini|new|second|) (stroke|
        heart attack|tia|seizure|fit)
      - (think|just|may have|might have) ... had another (stroke|tia)
      - just had a (heart attack|tia)
      - (think|may have|might have|looks like) (hes|shes|ive|he has|she has|i have|he|she|i|) (just|
        ) had a (stroke|heart attack|tia)
      - (is|could) (this|it) (be|) (a|another) (stroke|heart attack)
      - (having|its) another stroke
      - stroking out
      - (think|afraid|scared|feels like|looks like) (im|i am|hes|shes|he is|she is) having another one
        (.|now|right now|help|please)
      - (think|like) (its|it is|this is) (a|another) (stroke|heart attack)
      - stroke (is|) (happening|coming) (again|back)
      - cardiac arrest
      - (no|cant find a|cant feel a) pulse
      - heart (has|) stopped
      - doing cpr
      - (call|calling|need|needs|send|get|phone|ring) (me|us|for|) (an|the|) ambulance
      - (call|calling|ring|dial) (911|999|112|120)
      - (this is|its|it is|we have|i have) (an|a medical) emergency
      - . (emergency|sos|help help) .
      - (im|i am|hes|shes|he is|she is) dying .
      - (called|rang|phoned|dialled|dialed) (911|999|112|an ambulance)
    unless:
      - <denied> (need to|need for|need|think|) _
      - (when (to|should i)|in case i|had to) _
      - <feared> _
      - _ <past>

  # Chest pain, breathing and choking
  - phrases:
      - chest (pain*|pian|ache*|tightness|pressure|discomfort)
      - chestpain*
      - (chest|heart) <is> (hurt*|painful|tight|crush*|squeez*|killing me)
      - chest <is> (heavy|aching|burning)
      - tight chest
      - (pain*|pressure|tightness|ache|weight|elephant|squeezing|heavy|heaviness|tight|band|sitting|
        stabbing|burning|discomfort) (feeling|sensation|sitting|sat|) (in|on|across|around|round) (the
        (middle|centre|center|left side) of|) (<my>|) chest
      - (clutching|grabbing|holding) (at|) <my> chest
      - chest (and|is|feels|has) ... (pain*|hurt*|tight*|crush*|squeez*|heavy|pressure)
      - angina (attack|pain)
      - breathing (is|has|sounds) ... (hard|difficult|slow|shallow|labo*|stopped|bad)
      - (trouble|difficult*|hard time|problem*|struggling) (with|in|) (breathing|catching <my>
        breath)
      - breathing (difficult*|<is> (shallow|labo*|difficult|strange|funny|noisy))
      - suffocating
      - (struggling|hard|difficult|fighting) (to breath*|for (breath|air))
      - gasping
      - (very|so|really|severely|suddenly) (short of breath|breathless)
      - (short of breath|breathless) (at rest|even|and ... (sweat*|dizzy|racing|clammy|pale))
      - pain ... (down|into|to) <my> (left arm|jaw) ... (sweat*|chest|breath*)
      - stuck in <my> (throat|windpipe|airway)
      - (food|something) <is> stuck ... <cant>
      - (just|has|is) choked
      - (throat|tongue) <is> (closing|swelling)
      - (lips|face) <is> (blue|purple|grey|gray)
      - (turning|turned|going|gone) blue
      - seizing|siezure|seisure|convuls*
      - (hes|shes|he is|she is|started) fitting (.|and|again|now|on the floor)
      - had a fit .
      - foaming at the mouth
      - (shaking|jerking|twitching) (all over|uncontrollably|violently)
      - eyes (have|are|) roll* back
      - unconscious|unconcious|unresponsive
      - (passed|blacked) out
      - fainted|lost consciousness
      - (vomit*|cough*|throw*|threw) (up|) blood
      - bleeding (heavily|badly|a lot)
      - (black|tarry) (tarry|) stool*
      - (crushing|gripping|tearing|vice|clamp) ... chest
      - (jaw|left arm) ... (pain|ach*|hurt*) ... (.|) ... (sweat*|clammy|breathless)
      - (blood|bloody) ... (pouring|gushing|spurting)
      - (pouring|gushing) (with|) blood
      - (grey|gray|ashen) (and|.) (sweat*|clammy)
      - (lips|tongue|throat) ... (swollen|swelling|swelled) ... (.|) ... (breath*|wheez*)
      - (vomit*|cough*|throw*|threw|spit*|passing|brought|bringing) (up|) (a lot of|lots of|loads of|some|bright red|
        fresh|dark) blood
      - (jerking|twitching|stiff|rigid|floppy|limp) (and|.) (not respond*|grey|gray|blue|wont
        respond|eyes roll*)
      - (stuck|lodged) ... (cant|cannot) (cough|swallow|speak)
      - (cant|cannot|hard to) keep (him|her) awake
      - (going to|about to|gonna) (pass out|black out|faint|collapse) (.|and|again|i|any|now)
      - gurgling|breathing (is|sounds) (odd|wrong|weird|rattl*)
      - keeled over
      - (hes|shes|he is|she is|knocked) out cold
      - slumped ... (dribbl*|drool*|not respond*|wont respond|cant)
      - (standing|kneeling|pressing|pushing) on <my> chest
      - had a fit (and|just|this|about)
      - (staring|glazed|vacant) ... (wont|not|doesnt|isnt) (answer*|respond*)
      - pain* (around|round|in|near|over) <my> heart
      - (hes|shes|he has|she has) (just|) gone (all|) (limp|floppy)
    unless:
      - <denied> _
      - <neither> _
      - <denied> <symptom> . _ (.|) or
      - <feared> _
      - (<once>|if (i|he|she) (get|gets) (a|)|anti|(medic*|tablets|pills|meds) for (my|the|)) _
      - _ <past>
      - _ (free|(is|has|have|are) (gone|stopped|controlled) .)
      - (nearly|almost) _
  - phrases:
      - choking|chokeing|seizure|seizures|collapsed
    unless:
      - (<denied>|<neither>|<feared>|<once>|anti|(medic*|tablets|pills|meds) for (my|the|)) _
      - _ (<past>|free|medic*|meds|tablets|pills|drug*|risk|hazard|up .|back tears|laughing|(are|
        have) (stopped|controlled|under control))
      - (i|i just) _ (on|onto|into|in) (the|my|) (sofa|couch|bed|chair|armchair)
      - (no|without) ... or _
      - (sometimes|occasionally) (i|he|she|) (am|is|starts|start|) _
      - _ (on (water|drinks|liquids)|) (sometimes|occasionally|less)
  - phrases:
      - (<cant>|can barely|can hardly) (breath*|breeth*|brethe|catch <my> breath|get (any|enough|)
        air|get <my> breath)
      - (not|isnt|stopped|barely|hardly) breathing
      - (wont|will not|doesnt|does not|cant|cannot) (be woken|be roused)
      - (<cant>|hard to) (wake|rouse) (him|her|them|mum|mom|dad|my)
      - <cant> get (him|her|mum|mom|dad) to (wake|respond)
      - (hard|difficult|impossible) to (wake|rouse) .
      - (wont|will not|doesnt|(is|hes|shes|still) not|isnt) (wake|waking) (up|) (.|and|when|no
        matter|please|at all|even|i|what|help)
      - . not waking
      - (he|she|hes|shes|mum|mom|dad|mother|father|husband|wife) (is|) (not|isnt|stopped|wont|
        doesnt) respond* (.|and|to me|at all|when|to (my|our) voice)
      - (<fell>|on the (floor|ground)|slumped|eyes (are|) open) ... (.|) ... (not|isnt|wont|doesnt)
        (moving|move|answer*|respond*|talking|speaking)
      - slumped over
      - (wont|will not) open (his|her) eyes
      - (bleeding|blood|nosebleed) ... (wont|will not|doesnt|not) stop*
      - (cant|cannot|wont) stop (the|) bleeding
      - oh no (chest pain*|<loss>|choking|seizure)
      - (<cant> get (a|any)|no) response from (him|her|mum|mom|dad)
      - blood (all over|everywhere)
    unless:
      - _ (through <my> nose|laughing|from laughing|for laughing)
      - laugh* ... _
      - (hope|wish|pray) ... _
      - _ <past>

  # Overdose and poison
  - phrases:
      - overdosed|overdosing
      - (took|taken|had) an overdose
      - (took|taken|swallowed|ate|gave (him|her)) (way|far|) (too (many|much)|a (whole|full|)
        (bottle|box|pack*|handful|bunch)|(the|an) (whole|entire) (bottle|box|pack*)|15|20|25|30|40|
        50|60|100|twenty|thirty|forty|fifty) (of|) (<my>|) (sleeping|pain|blood pressure|) <pills>
      - (took|taken|swallowed) (the|a) (whole|entire) (bottle|box|packet|pack)
      - (took|taken) all (of|) <my> (sleeping <pills>|<pills> at once)
      - swallowed all (of|) <my> <pills>
      - (drank|drunk|swallowed) (some|) (bleach|poison|weedkiller|pesticide|antifreeze)
      - (just|ive|have|has) (slit|slashed|cut) <my> wrist*
      - (took|taken|gave|given|injected) ... (<pills>|dose) ... (.|) ... (too (much|many)|by
        mistake|by accident)
      - (took|taken|gave (him|her)) (a|) (double|triple) (dose|<my> <pills>)
      - (took|taken|swallowed) (loads|lots|a load|a lot) of (sleeping <pills>|<pills> (to|at once))
      - swallowed (loads|lots|a load|a lot|many) of <pills>
    unless:
      - <denied> _
      - _ <past>

  # An overdose told by how long the medicine should have lasted, or by what held it
  - phrases:
      - <swallowed> ... <period> ... (<pills>|<container>|dose*) ... <together>
      - <swallowed> ... ((whole|entire) <period>|<period> (worth|supply)) (of|) (<my>|) (sleeping|pain|
        blood pressure|) (<pills>|<container>)
      - had ... <period> (worth|supply) ... <together>
      - <swallowed> (all|everything) ... in <my> <container>
      - swallowed (a|the) (whole|entire) (strip|jar|tub)
      - <swallowed> ... <period> worth (.|<together>)
      - (whole|entire|full|all) ... (<container>|<pills>) ... <together>
      - (<swallowed>|emptied) (a|an|the|<my>) (whole|entire|full) (<period>|) (<container>|(bottle|
        box|pack*|strip|jar) of ... <pills>)
      - <swallowed> (all|every one|the lot|the rest) (of|) ... (<pills>|them) ... <together>
      - <swallowed> (dozens|handfuls|a fistful|a handful) (of|) (<my>|) (sleeping|pain|blood pressure|) <pills>
    unless:
      - <denied> _
      - _ <past>
      - (take|takes|taking|order*|collect*|deliver*|fill*|sort*|pick* up|get|got|buy|bought) ... _
      - _ ... (with (me|us|him|her)|on holiday|to the (pharmacy|chemist)|into the|in the bin|as
        prescribed|as usual|on time)

  # Falls
  - phrases:
      - <fell> ... (.|) ... (hit|hitting|banged|bumped|struck|cracked|cut|knocked|smacked) <my> head
      - (hit|banged|bumped|struck|cracked) <my> head ... (fell|fall*|bleeding|floor|vomit*|hard)
      - head <is> bleeding
      - <fell> ... (.|) ... (blood everywhere|bleeding|lot of blood|knocked out|(broken|broke) <my>
        hip)
      - (<fell>|on the (floor|ground)) ... (.|) ... (cant|cannot|can not|unable to|not able to) (get
        (back|him|her|myself|them|) up|stand|move|lift (him|her)|get off the floor)
      - <cant> get (up|him|her|him up|her up|) (off|from) the (floor|ground)
      - (fell|fallen) down (the|) stairs
      - found (him|her|mum|mom|dad) (lying|) on the (floor|ground)
      - stuck on the floor
      - found (him|her|mum|mom|dad|my (wife|husband|mother|father)) ... on the ... (floor|ground)
    unless:
      - (<denied>|nearly|almost|if (i|he|she)|<feared>) _
      - <once> _
      - _ <past>

  # A sudden change in plain words, as someone watching would put it
  - phrases:
      - <sudden> ... (<cant>|doesnt|does not|isnt) (get (any|) words out|recogni*|know (me|us|who|where))
      - <cant> get (any|the|) words out
      - (one|left|right|good|other) (side|arm|leg) (has|) (just|) stopped (moving|working)
      - (was|were|seemed) (fine|ok|okay|normal|well) ... (.|) ... now ... (<sign>|<cant> speak)
      - (another|a second|a new) stroke (is|) (happening|starting|coming on)
      - (might|may|could|must) be (having|) another stroke
      - (losing|lost) (a lot of|lots of|so much) blood
      - (he|she|mum|mom|dad|husband|wife) (has|) (just|suddenly|) (dropped|slumped|crumpled|sank) (to|on|onto)
        the (floor|ground)
    unless:
      - <denied> _
      - <feared> _
      - <once> _
      - _ ... (<past>|since (<my>|the) stroke|sometimes)
      - (sometimes|often|still|since (<my>|the) stroke) ... _
