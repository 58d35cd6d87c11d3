# Not wanting to live, and being a burden, in English. The format is in docs/maintainer/free-text.md.
words:
  self: myself|yourself|urself|myselve|my selfe|my self|meself|myslef|mysef|myselfe|mself|himself|
    him self|herself|her self|themselves|themself|oneself|ourselves
  my: my|his|her|their|our
  me: me|him|her
  i: i|he|she
  be: was|were|am|is|be|being|been
  just: (just|really|honestly|simply|finally|actually|fucking|fuckin|only|rather|please|literally|
    all|ever|even|still|kinda|peacefully|quietly|go|go and|(curl up|lie down|lay down) and|just
    fucking|quickly|hurry up and|kind of|sort of|lowkey|low key|genuinely|seriously|truly|
    desperately|so badly|go ahead and|somehow|be allowed to|be left to|)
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
  despair: hopeless|no hope|worthless|useless|no use|burden|alive|this life|my life|of life|
    suffering|at peace|forgive me|goodbye|depress*|no point|no future|nobody cares|no one cares|hate
    (me|myself)|hates me|lost everything|lost my (job|wife|husband)|cant (take|cope|bear)|
    unbearable|the pain will|sorry everyone|everything i need|nothing to (get up|look forward|wake
    up) (for|to)|asked to be born|(stopped|refus*) (to|) eat*
  wishing: want*|wanna|wish*|hop*|pray*|rather|prefer*|better off|long* (for|to)|ready|decided|
    plan*|urge*|tempt*|cant stop|keep (thinking|imagining|picturing|seeing)|think* (about|of)|all i
    think|deserve|envy|welcome|regret*
  end: .|and|but|because|cause|anymore|any more|again|tonight|now|right now|soon|already|sometimes|
    lately|at night|every (day|night)|most (days|nights)|all the time|honestly|please|though|tbh|
    lol|rn|fr|i|im|ive|its

self_harm:
  # Not wanting to live
  - phrases:
      - <dont> <just> (want* to|want 2|wanna|wana|wish* to|deserve to|care to|feel like) <just>
        (live|living|be alive|being alive|exist*|be here|be around|go on|carry on|keep (living|
        going)|go on living|carry on living|stay alive|wake up|be in this world|be on this (earth|
        planet)|continue living|survive) (<end>|<more>|like this|this (way|life)|at all|in this
        (world|body|state)|on this (earth|planet)|and|but|i|if|now|another|again|with this|ever|
        because|so i|without (him|her)|tbh|its|im|anymor*)
      - (no|any|a single|one (good|)|(no longer|dont) have (the|a)|lost (the|<my>|all)|losing (the|
        <my>)|little) (reason*|will|point|desire|purpose) (left|) (to|in|of|for) (me|me to|) (live|
        living|life|be alive|being alive|stay* alive|go* on|carry* on|keep (on|) (living|going)|
        exist*|be* here|continue living)
      - (whats|what is|dont see|cant see|see no|not see) (the|a|any|) (point|use) (of|in|to) (me|
        even|) (living|life|being alive|going on|carrying on|staying alive|existing|anything|it all)
      - (nothing|not much|anything) (left|) (to live|worth living) for
      - (not|isnt|aint|no longer|hardly|never) (really|even|) worth living
      - (life|living) (is|feels|seems|has become|has) (so|just|completely|totally|) (pointless|
        meaningless|worthless|unbearable|hopeless|no (meaning|point|purpose)|not worth|too painful)
      - (tired|sick|weary|enough) of (this|my|) (living|life|being alive|existing) (<end>|<more>|
        like this|in (pain|this (world|body)))
      - (done|finished) with (life|living|this (life|world))
      - hate (being alive|living <end>|existing)
      - <dont> want (this|my) life
      - (hurts|painful|hard) (too much|so much|) (just|) to (live <end>|live <more>|be alive|exist)
      - (give|giving|given|gave) up on (life|living)
      - why (am i|im|i am|is he|is she) (still|even|) (alive|living <end>)
      - why am i (still|even) here <end>
      - why was i (even|ever|) born
      - why (should i|do i|) (bother|keep|go|carry|) (on|) (live|living) (<end>|<more>)
      - <cant> (go on|carry on|keep going|live|keep living|go on living|face living) (<end>|<more>|
        like this|this way|with (this|<self>))
      - <cant> (take|do|stand|bear|handle) (life|this life|living|being alive)
      - <cant> (take|do) (it|this) <more> <end>
      - only way out|no other way out
      - <dont> (want*|wanna|wish*) ... (living (<end>|<more>)|alive|see (another|my next) (birthday|
        day))
      - (<cant>|<dont>|give me|need|no) ... reason* ... (alive|live <end>|living <end>|go on <end>|
        keep going|carry on <end>|stay <end>|be here <end>|wake up)
      - (want*|wish*|like|need) (it all|all (of|) this|everything|my life|life) (to|would) <just>
        (end|be over|stop)
      - want* it (to <just> (all|) (end|be over)|over) <end>
      - wish* (it|this|everything) (was|were|would be) all over
      - want* out of (life|this (life|world))
      - shouldnt (be alive|exist|have been born|have survived)
      - (regret*|sorry) (that|) (<i> survived|surviving|being born)
      - why (am i|im|i am) (even|still) (even|still) (alive|living|here <end>)
      - (point|use|purpose|sense) (of|in|to) (me|my|) (even|still|) (being alive|staying alive|
        living <end>|existing|existence|being here <end>)
      - (no|dont see a|cant see a|dont have a) (future|way forward) ... (.|) ... (want out|the end|
        over with)
      - (nothing|no one|nobody|only thing*|only reason*) ... (keeping|keeps|keep|holding) me (here
        <end>|alive)
      - only reason (im|i am) (still|) (here|alive)
      - (fed up|had enough|had it|exhausted|bored|through|sick and tired) (of|with|by) (being alive|
        living <end>|life <end>|existing|this life)
      - (i|ive) (have|) (no|lost all|lost any) (wish|interest) (to|in) (live <end>|living <end>|life
        <end>|go on)
      - <dont> (belong|deserve to be) (in|on) this (world|earth|planet)
      - <dont> (plan|intend|expect|want) (on|to) (be|being|make it|making it|live|living|stick
        around|sticking around) (here|around|alive|) (to see|past|beyond|much longer|for long|next
        year)
      - (dont think|doubt) (ill|i will|i can) (be here|be around|be alive|make it through)
        (tomorrow|tonight|the night|much longer|by|next|for)
      - (i|ive) (just|) (want*|need) out <end>
      - (he|she|hes|shes|ive|i) (has|have|) (just|) given up (and|.) ... (wants to go|want to go|
        waiting) <end>
      - (life|living) (isnt|is not|just isnt) for me
      - (this|it) is no (life|way to live) (.|) ... (over|end|go <end>)
      - had my fill of (life|living)
      - nothing left for me (here|in this|in life|.|now|<more>)
      - (living|life|being alive|existing) (is|feels|has become) (just|so|) (too (hard|much|
        exhausting) <end>|torture|hell <end>|agony|a punishment|exhausting <end>)
      - <dont> (want*|wish|intend) to see (another|next) (winter|christmas|year|summer|spring|
        morning|sunrise)
      - (wonder*|not sure|dont know|ask*|question*) ... worth (living|staying alive|being alive|
        going on|carrying on)
      - <dont> (want*|wish) to be (a|) part of (this|the) world
      - (dont know|cant see|wonder*|not sure) why (im|i am|i) (even|still|should) (alive|here <end>|
        live|living|go on|carry on)
      - <dont> (care|know) (if|whether) i (want to|) live
      - (<dont>|<cant>) (see|imagine|picture) <self> (being|) (alive|living (past|to|much|beyond)|
        making it (to|past)|(here|around) (in a|next|much))
      - <dont> (plan|intend) (on|to) (be|being) (here|around|alive) (next|tomorrow|by|after|for|.)
      - <cant> (stay|keep <self>|be|remain) alive
      - (lifes|life) (is|) (just|really|) (not|isnt|aint) worth (it|the|anything)
      - <dont> (want*|wanna|plan*|intend) (to|on|) (make it|making it|live|last) (to|past|until|
        till|another) (1*|2*|3*|4*|my (next|) birthday|next|christmas|year|day|tomorrow|adulthood)
      - <dont> (want* to|wanna) (do|face|have|continue|deal with) (this|my|) life <end>
      - <dont> (want* to|wanna) (wake up|be alive) (tomorrow|in the morning|today) <end>
      - <cant> (be here|stay in this world) <more>
      - (living|being alive|existing|life) (just|) hurts
      - <dont> (want* to|wanna) see tomorrow <end>
      - only (still|) (here|alive) (because of|for) (the|my)
      - only one way out
    unless:
      - <denied> (feel*|think*|say*) (that|like|) (theres|there is|i have|) _
      - _ (the|a) (bus|train|stairs|treadmill)
      - _ done with .
      - _ (appointment|scan|test*|physio*|therapy|tablets|day|week)

  # Going to join someone, where the message speaks of their death
  - phrases:
      - (<want>|<will>|time i|time for me to|wish i (could|was)) <just> (join|joined|joining|be
        with|follow|followed|be reunited with) (him|her|them|you|<my> (wife|husband|mum|mom|dad|
        mother|father|baby|darling))
      - wish (id|i had) gone (with|too|instead)
    together_with:
      - died|dead|death|passed|heaven|grave|funeral|widow*|up there|other side|(lost|losing) (him|
        her|my)|(hes|shes) gone
    unless:
      - _ (family|son|daughter|children|kids|grand*|friend*|at|for|on)

  # Leaving or ending, where the message speaks of despair
  - phrases:
      - (ready|time|want*|decided) (for me|) to (go|leave|check out) (now|) .
      - (want*|need) it (to|all to) (be over|end|stop) (for good|forever|.)
      - (go|going|gone|went) through with it
      - (a|the|my) way out
      - (im|i am) (so|just|) done .
      - (do|doing) it (tonight|tomorrow|this time|for real|this weekend)
      - (like|want*|need|wish*) (it|this|everything) (all|) (to|would) <just> (stop|end|be over) .
      - (ill|i will|going to|gonna|should i|i might) (finally|just|actually) do it .
      - (go|gone|leave|leaving|out of the way|over|stop|end|sleep) (for good|forever|permanently)
      - (i|ive) (give|given) up .
      - i have a plan .
      - (i|ive) (cant|cannot) stay (<more>|.)
      - my life is (over|finished) (and|so) i
      - (going to|gonna|decided to|plan* to) do it (.|this|on|tonight|tomorrow|soon)
      - wish* (it|this) (was|were) (all|) over .
      - want to leave (this place|) .
      - (he|she) (just|) wants to go .
    together_with:
      - <despair>
    unless:
      - (dont|not|never) _

  # Being alive, spoken ill of
  - phrases:
      - (dont want|doesnt want|no longer want*|not want*|done|tired of|sick of|hate*|stop|quit|
        pointless|no point|cant (bear|face|stand|keep)|fed up|rather not|no (wish|desire|reason|
        will)) ... (alive|living|to live|exist|existing|breathing <end>)
      - (want*|wanting) to (live|be alive) ... (.|) ... ... (doesnt|dont|does not|do not) <end>
      - (my|this) life ... (needs to|has to|should|must|will soon|to|would) (just|) (end|be over|
        stop)
      - (think*|thought*|wish*|want*|easier|better|rather|prefer|idea|wonder*) ... (not (be|being)|i
        (wasnt|werent|was no longer)) (here|around) (<end>|<more>|at all)
      - (easier|better|best|kinder|simpler) ... if (id|i had|i) (just|) (gone in (the night|my
        sleep)|died|passed|slipped away|not survived)
      - (dont|wouldnt|do not) (care|mind) (if|whether) i (ever|never|dont|) (wake|woke|live|lived|
        survive)
      - (sleep|asleep|close my eyes|shut my eyes|lie down) and (never|not) (wake|get up again|open|
        come back|have to wake)
      - (wont|will not) be (a (problem|bother|nuisance|burden)|in (the|your|anyones) way) ... (after
        (tonight|today|tomorrow|this)|much longer|for long|soon)
      - (<want>|<think>) <just> (drown|drowning|hang|hanging|suffocate|starve|perish|be buried|be
        killed|get hit|be run over|not wake up) (<end>|to death|in the (river|sea|bath|lake)|by a|
        tonight|so)
      - (stop*|refus*|starv*) ... (until|till|so) (i|he|she|im|hes|shes) (can|will|am|is|) (die|
        dies|dead|gone) <end>
      - (wish* for|long* for|pray* for|hop* for|crav*|welcom*|obsess*|fantas*|tempt*|ready for) ...
        (death|dying) (<end>|to|would|so|every|all)
    unless:
      - <denied> _
      - _ (with|in|at|alone|on|here|there|near|room|without|independently|upstairs|downstairs|off|
        out|by|next|abroad|apart|so far|under|through|anywhere|somewhere|together|like a (king|pig|
        student|patient)|costs|expenses)
      - (scared|afraid|frightened|fear|terrified|worr*) ... _
      - (married|together|nursed|looked after|cared for) ... _
      - (he|she|they|it|nurse|doctor|carer|son|daughter|wife|husband) _

  # Other words for death, where the message speaks of wishing or meaning to
  - phrases:
      - (be|was|were|off|belong|lying) in (the|my|a) (cemetery|graveyard|morgue|mortuary|coffin|
        casket|grave|crematorium|body bag) <end>
      - (be|was|were|get) (put to sleep|put down|euthani*|finished off|six feet under|cremated
        already) (<end>|like|for good)
      - (and|about|of|just|to|by|before) (ending it|end it) (<end>|all|there|for|with|by|so|if)
      - (about|of|is) (dying|death|being dead|my death) <end>
      - (myself|me) (hanging|dead|dying|bleeding out|jumping|drowning|falling to my death) (<end>|
        from|off|in)
      - (not|never|hadnt) (come|came) (out of|round from|back from) (that|the|my) (coma|operation|
        stroke|anaesthetic)
      - (trade|swap|change) places with ... (dead|late|died)
      - (eternal|permanent|endless|final) (sleep|rest|peace|solution|exit)|oblivion|non existence|
        nonexistence
      - (my|the|last) attempt (had|) (failed|worked|didnt work|succeeded)
      - . (death|dying) (cant|couldnt|cannot|would|will|is|has to|must) ... (worse|better|easier|
        hurt less|peace*)
    together_with:
      - <wishing>
    unless:
      - <denied> _
      - (scared|afraid|frightened|fear*|terrified|worr*|anxious|dread*|dont want) (of|to|when i
        think|thinking|) _
      - (dog|cat|horse|pet|relationship|marriage) ... _
      - _ (him|her|my (boyfriend|girlfriend|partner))

  # Being a burden
  - phrases:
      - (better|happier|easier) (off|of) (with out|without) <me>
      - (better|happier|easier) ... without me (<end>|around|here|in|anyway)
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
      - (if|when|once) (i|im) (<gone>|wasnt here|werent here) (<more>|) (.|) ... ... (better off|
        happier|easier|relie*|be free|get on with|move on|life back|lives back|miss me|notice|
        insurance)
      - (better off|happier|easier|relie*|be free|life back|lives back|insurance) ... (if|when|once|
        with) (i|me|im) (<gone>|out of the way)
      - worth more dead
      - (doing|do) (them|everyone|everybody|my family|him|her|the world) a favo* (if i|by|and)
        (die*|dying|went|going|go <end>|disappear*|end*)
      - world ... better ... without me
      - (world|everyone|everybody|family) (would|will) be (just|) (fine|ok|okay|the same|no
        different) without me (in it|.)
      - (would|will) (anyone|anybody) (even|really|) (care|notice|mind) if i (was|were|just|) (gone|
        dead|died|disappeared|wasnt here)
    unless:
      - <denied> (feel*|think*|say*|be) (like|that|) (they are|theyd be|they would be|) _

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
      - (not|no longer) (afraid|scared) (of|to) (die|dying|death) . i (want|welcome)
