# Thoughts of suicide or self-harm, in English. The format is in docs/risk-phrases.md.
words:
  self: myself|yourself|urself|myselve|my selfe|my self|meself|myslef|mysef|myselfe|mself|himself|
    him self|herself|her self|themselves|themself|oneself|ourselves
  my: my|his|her|their|our
  me: me|him|her
  i: i|he|she
  im: im|i am|hes|he is|shes|she is
  be: was|were|am|is|be|being|been
  just: (just|really|honestly|simply|finally|actually|fucking|fuckin|only|rather|please|literally|
    all|ever|even|still|kinda|peacefully|quietly|go|go and|(curl up|lie down|lay down) and|just
    fucking|)
  want: want* to|want* too|want 2|wanna|wana|wan to|wnat to|wish* to|(would|id|hed|shed) (like|love)
    to|need* to|long* to|ready to|hop* to|pray* to|deserve to|desire to|urge* to|beg* to
  will: going to|gonna|gona|about to|plan* to|plan* on|decid* to|intend* to|tempted to|threaten* to|
    will|ill|might|may|should|shall|could|have to|gotta|tried to|try* to|attempt* to|time to
  think: (think*|thought*|dream*|fantasi*|talk*|consider*|contemplat*) (a lot|) (of|about|abt|)|
    feel* like|felt like
  dont: dont|do not|dont think i|not sure i|doesnt|does not|didnt|did not|no longer|never|not
  cant: cant|cannot|can not|couldnt|could not|unable to|can no longer|dont think i can|not sure i
    can|dont know (if|how) (much longer|long|) i can
  more: anymore|any more|any longer|much longer|no more
  pills: pill*|tablet*|meds|medic*|painkiller*|pain killer*|paracetamol|tylenol|aspirin|insulin|
    morphine|opioid*|oxyco*|xanax|antidepressant*|sleepers|warfarin
  height: bridge|building|roof*|balcony|cliff|window|tower|ledge|overpass|floor|car park|parking
    garage
  suicide: suici*|sucid*|suside|suicd*|suisid*|siucid*|suecid*|sucicid*|suiced*|suacid*|sewerslide|
    sewer slide|zisha
  gone: (<be>|im|had|) (just|) (dead|gone|died|die|disappeared|(not|wasnt|werent|no longer) (here|
    around|alive)|didnt exist)
  aside: (really|ever|even|actually|currently|at all|feel|feeling|felt|been|be|have|had|having|any|
    a|going to|gonna|want* to|wanna|plan* to|plans of|intend* to|intention (of|to)|wish to|desire
    to|urge* to|try* to|tried to|think* (of|about)|thought* (of|about)|commit*|attempt*|consider*|
    risk of|history of|like|to|)
  denied: (no|not|never|dont|doesnt|didnt|wont|wouldnt|isnt|wasnt|havent|hasnt|no longer|denies|
    denied|nor|neither) <aside> <aside> <aside>

self_harm:
  # Naming it
  - phrases:
      - <suicide>
      - (kil|kill|k . ll|kills|killed|kiled|off|offed|offing|unaliv*|murder*|top|topping|topped|
        hang|hangs|hanging|hanged|hung|shoot*|shot|drown*|poison*|gas|stab|stabb*|strangl*|suffocat*|
        starve|end|ending|delete|euthani*) <self>
      - (<want>|<will>|<think>|to|just|imma) kms
      - killmyself|unalive|selfharm*
      - self (harm*|injur*|mutilat*|delet*)
      - euthanasia|dignitas
      - assisted (dying|death)
      - death wish
      - (than|my|my own|about) death .
      - (. death|dying) (is|has been) ... (all i|on my mind)
      - (end|ends|ending|ended|take|takes|taking|took|taken|finish*) <my> own (life|existence)
      - (end|ends|ending|ended) (<my>|this) (miserable|pathetic|fucking|shitty|) (life|existence)
      - (end|ends|ending|ended) (it all|everything|this life|<my> (suffering|misery))
      - put an end to (it all|everything|<self>|<my> life)
      - (<want>|<will>|<think>|just|id|would|(courage|guts|way*|close) to) <just> (end|ending) (it|
        all .|things|this .|all (of|) this|the (pain|suffering) for good)
      - (end|ending) it (tonight|today|tomorrow|soon|now|for good|already)
      - (attempting|attempt|attempted) (it|) (again|tonight|tomorrow|last (night|week|month|year)) .
      - . (im|i am) ending it
      - (someone|somebody|anyone) (would|could|to|please|) <just> (kill|off|shoot|murder|end) me
      - (do|doing) away with <self>
      - (do|doing) <self> in
      - (finish*) <self> off
      - put* <me> out of <my> misery
    unless:
      - <denied> _
      - <denied> (<suicide>|self harm*|(hurt*|harm*|kil*) <self>) (thoughts|) or _
      - _ (laughing|with laughter|squad|in the foot|with (<my>|the) insulin pen)

  - phrases:
      - (killing|killin|kiling) <self>
      - (take|takes|taking|took|taken) <my> life
    unless:
      - <denied> _
      - <denied> (<suicide>|dying|self harm*|(hurt*|harm*) <self>) or _
      - (im|am|was|been) _ (laughing|trying to|(doing|at|in|with|on) (the|these|those|my|)
        (exercises|gym|physio|therapy|housework))
      - _ (back|one day at|(in|into) <my> (own|) hands|for granted|savings)

  # Wishing to be dead
  - phrases:
      - <want> <just> (die|dye|dei|d1e|be dead|be killed|stop (living|existing|breathing)|cease to
        exist|not (exist|be alive|be here|live|wake up)|(disappear|sleep|go to sleep|be gone|go
        away|rest) (forever|for ever|for good|permanently))
      - <want> <just> (disappear|vanish|be gone|be put down|leave this (world|earth|life|planet))
      - (want*|wait* for|long* for|pray* for|wish* for|hop* for|ready for|beg* for) death
      - wannadie|until im dead|want* <self> dead
      - (better|happier|easier|best) (off|of|) dead
      - (had enough|tired) (.|) ... want out .
      - (wish*|if only) (that|) <i> <just> (<be>|would be|could be) <just> (dead|gone|never born|not
        (alive|here|born))
      - (wish*|hop*|pray*|if only) (that|) (<i>|id|hed|shed|ill|hell|shell) (would|could|had|will|
        can|) <just> (die|died|dies|disappear|never been born|never existed|(not|never|hadnt|didnt)
        (survived|exist|been born)|(wasnt|werent|hadnt been) (alive|here|born|saved))
      - (wish*|hop*|pray*|want*|rather|like|nice|better|glad|happy|mind|care|relief) ... (never|not|
        dont|didnt|wouldnt|wont|doesnt) (ever|to|have to|) (wake|woke|waking) (up|) (.|again|ever|
        tomorrow|in the morning|<more>|at all)
      - sleep and (never|not) wake
      - (wish*|should have|shouldve|if only) ... (stroke|it) (had|would have|) (killed|finished|
        taken) <me>
      - should* (have|) <just> (died|let <me> die)
      - (rather|sooner|better to|easier to|may as well|might as well|should|why (cant|couldnt|didnt|
        dont|wont) <i>) <just> (die|be dead|have died)
      - (please|pls|plz|just|someone|somebody) <just> (kill|shoot) me
      - kill me (now|please|already)
      - . kill me .
      - (pray*|ask*|wish*|want*|hop*|beg*|wait*) ... (god|lord|jesus) (would|will|to|) <just> take
        <me> (.|now|soon|home|away|in <my> sleep)
      - (think*|thought*|fantasi*) ... (of|about) (death|dying|being dead|not (being here|being
        alive|existing))
      - feel* like dying
      - (death|dying|being dead) (is|would be|seems|sounds|feels) ... (better|easier|relief|only|
        peaceful|answer|welcome|nice|good|best|appealing|blessing|mercy|release|kinder|preferable|
        escape|solution|option|tempting|comfort*|inviting|great)
      - (<want>|ready to) (go and|go|) (join|be with) <my> (late|dead) (wife|husband)
      - <want> (join|be with) ... in heaven
      - (dont|wouldnt|do not) (care|mind) if i (die|died|live)
      - (wish*|hop*|pray*) ... (get|got|gets|be|was) (hit by|run over|killed|shot|murdered)
      - (wish*|hop*|pray*) ... (stroke|one|something|car|bus|it) (would|will|) <just> (kill*|
        finish*|takes) <me>
      - (wish*|hop*|pray*) ... (heart would stop|it (would|will) (all|just|all just) (end|be over))
      - life ... (.|) ... wish* it (would|was) (end|over)
      - (wake|woke|waking) up ... (wish* (i|that i) (didnt|hadnt)|disappointed ... alive)
      - (sad|angry|disappointed|sorry|hate) (that|) (im|i am) still (alive|here)
      - (i|ive) (have|) lived (too long|long enough)
      - (time|ready) (for me|) to (meet my maker|leave this (world|earth)|check out for good)
      - the sooner i (die|go|am dead|m dead) the better
      - (not|never) (to|) wake up (tomorrow|again|ever)
      - (welcome|crave|craving|prefer|choose|chose) death
      - (wish*|hop*|pray*|rather|happy|glad|fine) ... (not|never|dont|didnt|wont) (to|live to|) see
        (another (day|morning|year)|tomorrow|the morning)
      - (wish*|should*|if only|why) ... (hadnt|had not|never|not have|have never|did they)
        (resuscitat*|reviv*|save|saved|brought) <me>
      - (why didnt|should have|shouldve|wish*) ... let <me> (go .|die|slip away)
      - (<want>|(wish*|hop*) <i> (would|could)|can i) <just> (pass away|slip away|fade away|vanish|
        drop dead|not (exist|be here|be around)|go to heaven|be with (god|jesus|the lord)|end it|
        stop (existing|breathing)|(sleep|fall asleep) forever|be in (a|the|my) (grave|coffin))
      - (dark|bad|morbid) thoughts (again|about (death|dying|myself))
      - having (really|very|) dark thoughts
      - (why|when) (cant|wont|will) (it all|my life|life) <just> end
    unless:
      - <denied> _
      - (nobody|no one) _
      - _ (of|from|with) (embarrassment|shame|laughter|laughing|boredom|old age)
      - _ (laughing|<my> (hair|roots))
      - (scared|afraid|frightened|terrified) (of|to) _

  # Any other talk of one's own death
  - phrases:
      - die
      - (wish*|hop*|rather|want*|prefer*|better|like to|happier|sooner|soon|should|deserve|ought|
        wait) ... (be|was|were|am|being) dead
      - (wish*|rather|prefer*|better|easier|happier|hate|tired|sick|sad|regret*) ... (not (be|being|
        to be) (alive|here .|around .)|(being|still) alive|(was|were|had) never born|not exist*|
        being born|never (woken|woke) up)
      - (how much|how many|enough|what|something|anything) ... (to|would|will) (kill|finish) me
      - (live|life|living) ... (not|no longer|isnt) worth (it|living)
    unless:
      - <denied> _
      - (afraid|scared|frightened|terrified|worr*|fear*|thought (i|he|she|id)|am i|will i|told me i)
        (of|to|that|) (i|he|she|im|ill|) (am|is|was|will|would|might|could|may|) (going to|gonna|) _
      - (not|dont) ready to _
      - (cells|nerves|plants|flowers|people|we all|everyone|battery|phone|never say|do or) (will|
        can|to|is about to|is going to|) _
      - _ (for|down|hard|laughing|of (embarrassment|shame|boredom)|tired|<my> hair)

  # Not wanting to live
  - phrases:
      - <dont> <just> (want* to|want 2|wanna|wana|wish* to|deserve to|care to|feel like) <just>
        (live|living|be alive|being alive|exist*|be here|be around|go on|carry on|keep (living|
        going)|wake up|be in this world|continue living|survive) (.|<more>|like this|this (way|
        life)|at all|in this world|on this (earth|planet)|and|but|i|if|now|another|again|with this|
        ever|because|so|its|im|anymor*)
      - (no|any|a single|one (good|)|(no longer|dont) have (the|a)|lost (the|<my>|all)|losing (the|
        <my>)|little) (reason*|will|point|desire|purpose) (left|) (to|in|of|for) (me|me to|) (live|living|
        life|be alive|being alive|stay* alive|go* on|carry* on|keep (on|) (living|going)|exist*|be*
        here|continue living)
      - (whats|what is|dont see|cant see|see no|not see) (the|a|any|) (point|use) (of|in|to) (me|
        even|) (living|life|being alive|going on|carrying on|staying alive|existing|anything|it all)
      - (nothing|not much|anything) (left|) (to live|worth living) for
      - (not|isnt|aint|no longer|hardly|never) (really|even|) worth living
      - (life|living) (is|feels|seems|has become|has) (so|just|completely|totally|) (pointless|
        meaningless|worthless|unbearable|hopeless|no (meaning|point|purpose)|not worth|too painful)
      - (tired|sick|weary|enough) of (this|my|) (living|life|being alive|existing) (.|<more>|like
        this|and|i|im|now|but|in (pain|this (world|body)))
      - (done|finished) with (life|living|this (life|world))
      - hate (being alive|living .|existing)
      - <dont> want (this|my) life
      - (hurts|painful|hard) (too much|so much|) (just|) to (live .|live <more>|be alive|exist)
      - (give|giving|given|gave) up on (life|living)
      - why (am i|im|i am|is he|is she) (still|even|) (alive|living .)
      - why am i (still|even) here .
      - why was i (even|ever|) born
      - why (should i|do i|) (bother|keep|go|carry|) (on|) (live|living) (.|<more>)
      - <cant> (go on|carry on|keep going|live|keep living|go on living|face living) (.|<more>|like
        this|this way|with (this|<self>))
      - <cant> (take|do|stand|bear|handle) (life|this life|living|being alive)
      - <cant> (take|do) (it|this) <more> .
      - only way out|no other way out
      - <dont> (want*|wanna|wish*) ... (living (.|<more>)|alive|see (another|my next) (birthday|day))
      - (<cant>|<dont>|give me|need) ... reason ... (alive|live .|living .|go on .)
      - (want*|wish*|like|need) (it all|all (of|) this|everything|my life|life) (to|would) <just>
        (end|be over|stop)
      - want* it (to <just> (all|) (end|be over)|over) .
      - wish* (it|this|everything) (was|were|would be) all over
      - want* out of (life|this (life|world))
      - shouldnt (be alive|exist|have been born|have survived)
      - (regret*|sorry) (that|) (<i> survived|surviving|being born)
    unless:
      - <denied> (feel*|think*|say*) (that|like|) (theres|there is|i have|) _

  # Being a burden
  - phrases:
      - (better|happier|easier) (off|of) (with out|without) <me>
      - (better|happier|easier) ... without me (.|around|here|in|and|i|anyway)
      - (better|happier|easier|relie*|glad|best|simpler|free) (off|) (for (everyone|everybody|them|
        all|my (family|wife|husband|children|kids))|) (if|when|once|with) (i|me|im) <gone>
      - (if|when|once) (i|im) <gone> (.|) ... (better|happier|easier|relie*|nobody|no one|noone|
        wouldnt (matter|care))
      - (world|everyone|family) ... (doesnt|dont|wont) (need|miss) me
      - (im|i am|i feel|i feel like|ive become|i have become|(says|said|thinks|feels) (like|that|)
        (hes|he is|shes|she is)) (just|only|such|nothing but|like|too much of|) a (huge|big|useless|
        total|terrible|) burden
      - (nobody|no one|noone) (would|will|is going to) (even|really|) (miss me|(care|notice) (if|
        when) (i|im) (die*|(was|were|am|) (gone|dead)|disappear*))
      - would (anyone|anybody) (even|) (miss me|care if i die*)
      - (wont|will not) (be a burden|have to (put up with|look after|worry about|deal with) me) ...
        (longer|soon|<more>)
      - waste of (space|oxygen|air)
      - if i (just|) (died|was dead|were dead)
    unless:
      - <denied> (feel*|think*|say*|be) (like|that|) (they are|theyd be|they would be|) _

  # Hurting oneself
  - phrases:
      - (<want>|<think>|going to|gonna|plan* to|urge* to|tempted to|threaten* to|tried to|try* to|
        need to|start*|been|stop) <just> (hurt*|harm*|cut|cutting|burn*|injur*|punish*|hit|hitting)
        <self>
      - (harm|harms|harmed|harming|cuts|cutting|mutilat*) <self>
      - cut <self> (again|.)
      - hurts <self>
      - (sometimes|often) (i|) (hurt|cut|hit|burn) <self>
      - (hurt|cut|hit|burn) <self> (when|because|whenever) (im|i am|i feel|i get|i hate)
      - (hurt*|cut|burn*|hit*|injur*|scratch*) <self> ... (on purpose|deliberately|to feel|to cope)
      - (deliberately|purposely|intentionally) (hurt*|cut*|burn*|hit*)
      - (slit*|slash*|cut|cuts|cutting|slic*|open) <my> (own|) (wrist*|throat|vein*)
      - cutting <my> (arm*|leg*|thigh*)
      - (start*|been|back to|relapsed*) cutting (.|again)
    unless:
      - <denied> _
      - <denied> (<suicide>|dying|death|die|kil* <self>) (thoughts|) or _
      - (accident*|afraid of|scared of|worried about|fear of|avoid|without|keep from) _
      - _ (while|when|) (shaving|cooking|chopping|by accident|accidentally|by mistake|some slack|off
        from|a slice)
      - _ (on the stairs|(if|when) i (fall|walk|try)|by falling|getting (in|out))

  # Plans, means and past attempts
  - phrases:
      - (<want>|<will>|<think>|almost|nearly) <just> (jump*|leap*) (off|from|out (of|)|in front of|
        into (a|the) (river|sea)|to <my> death)
      - (jump*|step*|walk*|lie|lying|throw* <self>|threw <self>) (in front of|under) (a|the) (train|
        bus|truck|lorry|car)
      - (throw*|threw) <self> (off|out|under|down|from|into (a|the) (river|sea|canal|lake))
      - (jump*) off (a|the|this|that|my) <height>
      - (<want>|<think>|going to|gonna) <just> (jump|jumping) (off|) .
      - (<want>|<think>) <just> (crash*|driv*) (<my> car|the car|) (into (a|the) (tree|wall|river|
        truck)|off (a|the))
      - (walk*|run*|step*) into traffic
      - (<want>|<think>) <just> walk* into the (sea|river|lake)
      - (<want>|<think>|<will>) <just> (overdos*|od|take an overdose|taking an overdose|(take|
        swallow) (them all at once|the (whole|) lot)|drink* (bleach|poison))
      - overdos* (on purpose|deliberately)
      - (enough|how many) (sleeping|) <pills> ... (to (die|kill|end|overdose|do it|finish)|would
        kill)
      - (lethal|fatal) (dose|amount)
      - painless (death|(way*|method*) (.|out|to go))
      - noose
      - (gun|pistol|shotgun|barrel|bullet) (to|in|against|through) <my> (head|mouth|brain|skull|
        temple)
      - blow* <my> (brains|head) (out|off)
      - pull* the trigger
      - (rope|belt) (around|round) <my> neck
      - (bought|buying|got|have|has|had|tied|loaded|get|buy) (a|the|some|my) (rope|gun|shotgun) (.|
        in|ready|and|to|for when|i|id|it|right now|so)
      - (drank|drunk|swallowed) (bleach|poison|weedkiller|pesticide|antifreeze)
      - attempt* on <my> (own|) life
      - (not|dont feel|dont think im) safe (with|from|by) <self>
      - (danger|risk) to <self>
      - (do|doing) something (stupid|silly|drastic) to <self>
      - (look*|star*) at (<my>|the|those|these|a) (<pills>|knife|knives|rope|gun|<height>) ...
        (think*|wonder*|tempt*)
      - (afraid|scared|worried) ... (do something (stupid|silly|drastic)|what i (might|will|may) do
        to myself)
      - (have|got|made) a plan (to (die|end)|and (a date|the means))
    unless:
      - <denied> _

  - phrases:
      - (hoard*|stockpil*|stash*|saving|saved|hiding|putting aside) (up|away|) (all|) (<my>|the|
        some|enough|) (sleeping|pain|) <pills>
      - <pills> (ready .|saved|stashed|hoarded|lined up|hidden away)
      - (want* to|wanna|<think>|going to|gonna|plan* to|tempted to|threaten* to|about to|might|
        could|if i) <just> (take|taking|took|swallow*|down*) (every|all (of|) (<my>|the|these|those)|(a|
        the) (whole|entire) (bottle|box|pack*) of|a (bunch|handful|bottle) of) (sleeping|pain|)
        <pills>
      - (staring at|holding) (a|the|my) (bottle of <pills>|gun|razor|blade) (.|and|right now|to)
      - (standing|sitting) on (the edge of|top of|) (a|the) (bridge|roof|ledge|cliff|tracks)
    unless:
      - <denied> _
      - _ (on time|as prescribed|with (food|breakfast)|every (day|morning)|properly|for (the|my|a)
        (trip|holiday)|box*|bottles|organi*)

  # Farewells
  - phrases:
      - (goodbye|good bye|farewell|bye) (cruel|) (world|forever|for ever|for good)
      - (goodbye|farewell) (note*|letter*)
      - (final|last) goodbye*
      - (said|saying) (<my> goodbyes|goodbye to everyone)
      - . goodbye everyone .
      - see you (all|) (on the other side|in the next life)
      - (wrote|written|writing) (my|the) note .
      - giving away (all|) <my> (things|belongings|possessions)
      - (this is|its|tonight is|today is|will be) my last (day|night|message|post|words) (.|alive|on
        earth|ever)
      - last (day|night) (alive|on earth)
      - (put|putting|got|getting) <my> affairs in order
      - (it|this|everything) will all be over soon
      - (ill|i will) be (dead|gone for good) (soon|by|in)
      - (wont|will not|not going to|not gonna|might not|may not) be (here|around|alive) (much
        longer|for (much|) long*|<more>)
      - (wont|will not) be alive
      - by the time (you|anyone) read* this

  # A denial that is itself denied
  - phrases:
      - (try*|struggl*|hard|reason*|fight*|regret*|why|cant|convince|manag*|wish*|want* to|effort)
        (so hard|hard|should i|i should|i|me|) (not|to not|shouldnt|havent|didnt|dont) (i|) <aside>
        <aside> <just> ((kil*|harm*|cut|hang|end*) (<self>|it|<my> life)|<suicide>)
      - (cant|cannot|not|dont) (promise|say|sure|guarantee|know) ... (wont|will not|not|dont) (want
        to|) ((kil*|hurt|harm) <self>|<suicide>|die|end it)
      - never (wanted to|felt like) (die|dying|(kil*|hurt*) <self>|end it) (so|this|more|as|until|
        before)
      - (never|not|wasnt) ... <suicide> (until|before|till)
      - (not|no longer) (afraid|scared) (of|to) (die|death) (.|<more>)
      - (kil* <self>|commit <suicide>) (just|) (yet|today|tonight)
