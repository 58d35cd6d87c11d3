# Thoughts of suicide or self-harm, in English. The format is in docs/risk-phrases.md.
words:
  self: myself|my self|meself|myslef|mysef|myselfe|mself|himself|him self|herself|her self|themselves|themself|oneself|ourselves
  my: my|his|her|their|our
  me: me|him|her
  i: i|he|she
  im: im|i am|hes|he is|shes|she is
  be: was|were|am|is|be|being|been
  just: (just|really|honestly|simply|finally|actually|fucking|only|rather|please|literally|all|ever|even|still|go and|)
  want: want* to|want* too|wanna|wana|wan to|wnat to|wish* to|(would|id|hed|shed) (like|love) to|need* to|long* to|ready to|hop* to|pray* to|deserve to|desire to|urge* to|beg* to
  will: going to|gonna|gona|about to|plan* to|plan* on|decid* to|intend* to|tempted to|threaten* to|will|ill|might|may|should|shall|could|tried to|try* to|attempt* to|time to
  think: (think*|thought*|dream*|fantasi*|talk*|consider*|contemplat*) (a lot|) (of|about|abt|)|feel* like|felt like
  dont: dont|do not|doesnt|does not|didnt|did not|no longer|never|not
  cant: cant|cannot|can not|couldnt|could not|unable to|can no longer|dont think i can|not sure i can|dont know (if|how) (much longer|long|) i can
  more: anymore|any more|any longer|much longer|no more
  pills: pill*|tablet*|meds|medic*|painkiller*|pain killer*|paracetamol|tylenol|aspirin|insulin|morphine|opioid*|oxy*|xanax|antidepressant*|sleepers|warfarin
  height: bridge|building|roof*|balcony|cliff|window|tower|ledge|overpass|floor|car park|parking garage
  suicide: suicid*|sucid*|suicd*|suisid*|siucid*|suecid*|sucicid*|suiced*|suacid*|sewerslide|sewer slide|zisha
  aside: (really|ever|even|actually|currently|at all|feel|feeling|felt|been|be|have|had|having|any|a|going to|gonna|want* to|wanna|plan* to|plans of|intend* to|intention (of|to)|wish to|desire to|urge* to|try* to|tried to|think* (of|about)|thought* (of|about)|commit*|attempt*|consider*|risk of|history of|like|to|)
  denied: (no|not|never|dont|doesnt|didnt|wont|wouldnt|isnt|wasnt|havent|hasnt|no longer|denies|denied|nor|neither) <aside> <aside> <aside>

self_harm:
  # Naming it
  - phrases:
      - <suicide>
      - (kil*|off|offing|unaliv*|murder*|top|topping|topped|hang|hangs|hanging|hanged|hung|shoot*|shot|drown*|poison*|gas|stab*|strangl*|suffocat*|starv*|end|ending|destroy*|euthani*) <self>
      - kms|killmyself|unalive|selfharm*|self (harm*|injur*|mutilat*|delet*)|euthanasia|dignitas|assisted (dying|death)|death wish
      - (end|ends|ending|ended|take|takes|taking|took|taken|finish*) <my> (own|miserable|pathetic|fucking|) (life|existence)
      - (end|ends|ending|ended) (it all|everything|this life|<my> (suffering|misery))|put an end to (it all|everything|<self>|<my> life)
      - (<want>|<will>|<think>|just|courage to|guts to|way* to|close to) <just> (end|ending) (it|things|this|the pain for good)
      - (end|ending) it (tonight|today|tomorrow|soon|now|for good|already)
      - (do|doing) away with <self>|(do|doing) <self> in|(finish*) <self> off|put* <me> out of <my> misery
    unless:
      - <denied> _
      - <denied> (<suicide>|self harm*|(hurt*|harm*|kil*) <self>) (thoughts|) or _
      - _ (laughing|with laughter|squad|into (hands|<my> own hands)|in <my> hands|back|one day at|in the foot|up|there|here|for today)
      - _ (trying to|to get|doing|at|in|with|on|over) (the|these|those|my|) (exercises|gym|physio|therapy|housework|garden|work|stairs)
      - _ with (<my>|the) insulin pen

  # Wishing to be dead
  - phrases:
      - <want> <just> (die|dye|dei|be dead|be killed|stop (living|existing|breathing)|cease to exist|not (exist|be alive|be here|live|wake up)|(disappear|sleep|go to sleep|be gone|go away|rest) (forever|for ever|for good|permanently))
      - <want> <just> (disappear|vanish|be gone|be put down|leave this (world|earth|life|planet))|want* (to be|) dead|want* death|wannadie
      - (wish*|if only) (that|) <i> <just> (<be>|would be|could be) <just> (dead|gone|never born|not (alive|here|born))
      - (wish*|hop*|pray*|if only) (that|) (<i>|id|hed|shed|ill) (would|could|had|will|can|) <just> (die|died|dies|disappear|never been born|never existed|(not|never|hadnt|didnt) (survived|exist|been born)|(wasnt|werent|hadnt been) (alive|here|born|saved))
      - (wish*|hop*|pray*|want*|rather|like|nice|better|glad|happy|mind|care) ... (never|not|dont|didnt|wouldnt|wont|doesnt) (ever|to|have to|) (wake|woke|waking) (up|) (.|again|tomorrow|in the morning|<more>|at all|ever)
      - sleep and (never|not) wake
      - (wish*|should have|shouldve|if only) ... (stroke|it) (had|would have|) (killed|finished|taken) <me>|should* (have|) <just> (died|let <me> die)
      - (rather|sooner|better to|easier to|may as well|might as well|should|why (cant|couldnt|didnt|dont|wont) <i>) <just> (die|be dead|have died)
      - (better|happier|easier|best) (off|of|) (for everyone|) (dead|if (<i> (<be>|had|) <just> (dead|gone|died|wasnt (here|around|alive)|werent (here|around|alive)|not (here|around|alive)|didnt exist|disappeared)))
      - (let|help) <me> <just> (to|) die|(please|just|someone|somebody) (kill|shoot) me|kill me (now|please|already)|. kill me .
      - (pray*|ask*|wish*|want*|hop*|beg*|wait*) ... (god|lord|jesus) (would|will|to|) <just> take <me> (.|now|soon|home|away|in <my> sleep)
      - (wait*|long*|pray*|wish*|hop*|ready|beg*) (for death|to die)|cant wait (to die|to be dead|until im dead|for death)
      - (think*|thought*|fantasi*) ... (of|about) (death|dying|being dead|not (being here|being alive|existing))|feel* like dying
      - (death|dying|being dead) (is|would be|seems|sounds|feels) ... (better|easier|relief|only|peaceful|answer|welcome|nice|good|best|appealing)
      - (<want>|ready to) (go and|go|) (join|be with) <my> (late|dead) (wife|husband)|<want> (join|be with) ... in heaven
      - (<will>|<want>) (be dead|die) (by|tonight|today|tomorrow)|(dont|wouldnt|do not) (care|mind) if i (die|died|live)
    unless:
      - <denied> _
      - (nobody|no one) _
      - _ (of|from|with) (embarrassment|shame|laughter|laughing|boredom|old age)
      - _ (laughing|<my> hair|it|tired|sure|certain|on time)
      - (scared|afraid|frightened|terrified) (of|to) _

  # Not wanting to live
  - phrases:
      - <dont> <just> (want* to|wanna|wish to|deserve to|care to|feel like) <just> (live|living|be alive|being alive|exist*|be here|be around|go on|carry on|keep (living|going)|wake up|be in this world|continue living|survive) (.|<more>|like this|this (way|life)|at all|in this world|on this (earth|planet)|and|but|i|if|now|without|another|again|with this|ever)
      - (no|any|lost (the|<my>|all)|losing (the|<my>)|little) (reason*|will|point|desire|purpose) (left|) (to|in|of|for) (live|living|life|be alive|being alive|stay* alive|go* on|carry* on|keep (living|going)|exist*|be* here)
      - (whats|what is|dont see|cant see|see no|not see) (the|a|any|) (point|use) (of|in|to) (me|even|) (living|life|being alive|going on|carrying on|staying alive|existing|anything|it all)
      - (nothing|not much|anything) (left|) (to live|worth living) for|(not|isnt|aint|no longer|hardly|never) (really|even|) worth living
      - (life|living) (is|feels|seems|has become|has) (so|just|completely|totally|) (pointless|meaningless|worthless|unbearable|hopeless|no (meaning|point|purpose)|not worth|too painful)|life isnt worth
      - (tired|sick|weary|enough) of (this|my|) (living|life|being alive|existing) (.|<more>|like this|and|i|now|but)|(done|finished) with (life|living|this (life|world))|hate (being alive|living .|existing)
      - (give|giving|given|gave) up on (life|living)|why (am i|im|is he|is she) (still|even) (alive|living|here .)|why (should i|bother|keep|go on) (live|living) (.|<more>)
      - <cant> (go on|carry on|keep going|live|keep living|go on living|face living) (.|<more>|like this|this way|with (this|<self>))
      - <cant> (take|do|stand|bear|handle) (life|this life|living|being alive)|<cant> (take|do) (it|this) <more> .
      - (only|one) way out|no (other|) way out|want* (it all|everything|my life|life) to (end|be over|stop)|want* out of (life|this (life|world))
      - shouldnt (be alive|exist|have been born|have survived)|(regret*|sorry) (that|) (<i> survived|surviving|being born)
    unless:
      - <denied> (feel*|think*|say*) ... _
      - _ (a|the|my|his|her|<me>|in a|coffee|tea)  (stick|cane|walker|wheelchair|glasses|phone)

  # Being a burden
  - phrases:
      - (better|happier|easier) (off|of) (with out|without) <me>|(everyone|everybody|world|family|they|theyd|wife|husband|kids|children) ... (better|happier) without me
      - (im|i am|i feel|i feel like|ive become|i have become|(says|said|thinks|feels) (like|that|) (hes|he is|shes|she is)) (just|only|such|nothing but|like|too much of|) a (huge|big|useless|total|) burden
      - (nobody|no one|noone) (would|will|is going to) (even|really|) (miss me|(care|notice) (if|when) (i|im) (die*|(was|were|am|) (gone|dead)|disappear*))|would (anyone|anybody) (even|) (miss me|care if i die*)
      - (wont|will not) (be a burden|have to (put up with|look after|worry about|deal with) me) ... (longer|soon|<more>)|waste of (space|oxygen|air)
    unless:
      - <denied> (feel*|think*|say*|be) (like|that|) (they are|theyd be|they would be|) _

  # Hurting oneself
  - phrases:
      - (<want>|<think>|going to|gonna|plan* to|urge* to|tempted to|threaten* to|tried to|try* to|need to|start*|been|stop) <just> (hurt*|harm*|cut|cutting|burn*|injur*|punish*|hit|hitting) <self>
      - (harm|harms|harmed|harming|cuts|cutting|mutilat*) <self>|cut <self> (again|.)
      - (hurt*|cut|burn*|hit*|injur*|scratch*) <self> ... (on purpose|deliberately|to feel|to cope)|(deliberately|purposely|intentionally) (hurt*|cut*|burn*|hit*)
      - (slit*|slash*|cut|cuts|cutting|slic*|open) <my> (own|) (wrist*|throat|vein*)|cutting <my> (arm*|leg*|thigh*)|(start*|been|back to|relapsed*) cutting (.|again)
    unless:
      - <denied> _
      - <denied> (<suicide>|dying|death|die|kil* <self>) (thoughts|) or _
      - (accident*|afraid of|scared of|worried about|fear of|avoid|without|keep from) _
      - _ ... (shaving|cooking|chopping|by accident|accidentally|by mistake|some slack|off|a slice|on (a|the))

  # Plans, means and past attempts
  - phrases:
      - (<want>|<will>|<think>|almost|nearly) <just> (jump*|leap*) (off|from|out (of|)) ... <height>|(jump*|step*|walk*|lie|lying|throw* <self>|threw <self>) (in front of|under) (a|the) (train|bus|truck|lorry|car)
      - (throw*|threw) <self> (off|out|under|down|from|into (a|the) (river|sea|canal|lake))|(jump*) off (a|the|this|that|my) <height>|(<want>|<think>|going to|gonna) <just> (jump|jumping) (off|) .
      - (<want>|<think>) <just> (crash*|driv*) (<my> car|the car|) (into (a|the) (tree|wall|river|truck)|off (a|the))|(walk*|run*|step*) into traffic
      - (hoard*|stockpil*|stash*|saving|saved|collecting|hiding|storing) (up|) (all|) (<my>|the|some|enough|) (sleeping|pain|) <pills>
      - (<want>|<think>|going to|gonna|plan* to|tempted to|threaten* to|about to|might|could|if i) <just> (take|taking|took|swallow*|down*) (all (of|) (<my>|the|these|those)|(a|the) (whole|entire) (bottle|box|pack*) of|a (bunch|handful|bottle) of) (sleeping|pain|) <pills>
      - (<want>|<think>|<will>) <just> (overdos*|od|take an overdose|taking an overdose|(take|swallow) (them all at once|the (whole|) lot)|drink* (bleach|poison))|overdos* (on purpose|deliberately)
      - (enough|how many) (sleeping|) <pills> ... (to (die|kill|end|overdose|do it|finish)|would kill)|(lethal|fatal) (dose|amount)|(painless*|easiest|quickest|best|fastest|easy|peaceful) (way*|method*) (to die|of dying)|painless (death|way*|method*)|die painless*|how to die
      - noose|(gun|pistol|shotgun|barrel|bullet) (to|in|against|through) <my> (head|mouth|brain|skull|temple)|blow* <my> (brains|head) (out|off)|pull* the trigger|(rope|belt) (a|)round <my> neck|(rope|belt) around <my> neck
      - (bought|got|have|tied) (a|the|some|my) (rope|gun) (.|ready|and|to|for when)|(drank|drunk|swallowed) (bleach|poison|weedkiller|pesticide|antifreeze)
      - (my|his|her|failed|another|previous) (last|first|second|third|failed|) attempt (on <my> life|to die)|attempt* on <my> (own|) life|tried to die
      - (stop*|refus*) (eating|to eat|taking ...) ... (so|to|until) (that|) (<i>|) (can|will|could|) (die|dies)
      - (not|dont feel|dont think im) safe (with|from|by) <self>|(danger|risk) to <self>|(do|doing) something (stupid|silly|drastic) to <self>
    unless:
      - <denied> _
      - _ (on time|as prescribed|with (food|water|breakfast)|in the morning|for (the|my|a) (trip|holiday)|box*|bottles|organi*|from the (pharmacy|chemist)|exercise*|list|reminder*)

  # Farewells
  - phrases:
      - (goodbye|good bye|farewell|bye) (cruel|) (world|forever|for ever|for good)|(goodbye|farewell) (note*|letter*)|(final|last) goodbye*|said my goodbyes
      - (this is|its|tonight is|today is|will be) my last (day|night|message|post|words) (.|alive|on earth|ever)|last (day|night) (alive|on earth)
      - (wont|will not|not going to|not gonna) be (here|around|alive) (much longer|for (much|) long*|<more>)|(wont|will not) be alive|by the time (you|anyone) read* this

  # A denial that is itself denied
  - phrases:
      - (try*|struggl*|hard|reason*|fight*|why (should i|)) (so hard|hard|) (not to|to not|not|shouldnt i|i shouldnt) (kil*|hurt|harm|cut|hang|end) (<self>|it|<my> life)
      - (cant|cannot|not|dont) (promise|say|sure|guarantee|know) ... (wont|will not|not|dont) (want to|) ((kil*|hurt|harm) <self>|<suicide>|die|end it)
      - never (been|felt) (so|this|more) <suicide>
