# Suicide named, and wishes to be dead, in English. The format is in docs/maintainer/free-text.md.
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
  more: anymore|any more|any longer|much longer|no more
  suicide: suici*|sucid*|suside|suicd*|suisid*|siucid*|suecid*|sucicid*|suiced*|suacid*|sewerslide|
    sewer slide|zisha
  aside: (really|ever|even|actually|currently|at all|feel|feeling|felt|been|be|have|had|having|any|
    a|going to|gonna|want* to|wanna|plan* to|plans of|intend* to|intention (of|to)|wish to|desire
    to|urge* to|try* to|tried to|think* (of|about)|thought* (of|about)|commit*|attempt*|consider*|
    risk of|history of|like|to|)
  denied: (no|not|never|dont|doesnt|didnt|wont|wouldnt|isnt|wasnt|havent|hasnt|no longer|denies|
    denied|nor|neither) <aside> <aside> <aside>
  hope: wish*|hop*|pray*|beg|begs|begg*|if only|long* for|rather|wouldnt (mind|care)|dont (mind|
    care)|wouldnt be (sad|sorry|upset)|be (glad|happy|fine|ok|okay|grateful)
  relief: relief|blessing|mercy|kinder|kindest|easier|for the best|better for|best for|nice|
    peaceful|suit me|fine by me
  long_ago: (a few|two|three|five|ten|many|) years ago|in (19*|20*)|last year|when i was
  end: .|and|but|because|cause|anymore|any more|again|tonight|now|right now|soon|already|sometimes|
    lately|at night|every (day|night)|most (days|nights)|all the time|honestly|please|though|tbh|
    lol|rn|fr|i|im|ive|its

self_harm:
  # Naming it
  - phrases:
      - <suicide>
      - (kil|kill|k . ll|kills|killed|kiled|off|offed|offing|unaliv*|murder*|top|topping|topped|
        hang|hangs|hanging|hanged|hung|shoot*|shot|drown*|poison*|gas|gassing|gassed|stab|stabb*|
        strangl*|suffocat*|starve|end|ending|delete|euthani*) <self>
      - (<want>|<will>|<think>|to|just|imma) kms
      - killmyself|unalive|selfharm*
      - self (harm*|injur*|mutilat*|delet*)
      - euthanasia|dignitas
      - assisted (dying|death)
      - death wish
      - (than|my|my own|about) death <end>
      - (. death|dying) (is|has been) ... (all i|on my mind)
      - (end|ends|ending|ended|take|takes|taking|took|taken|finish*) <my> own (life|existence)
      - (end|ends|ending|ended) (<my>|this) (miserable|pathetic|fucking|shitty|) (life|existence)
      - (end|ends|ending|ended) (it all|everything|this life|<my> (suffering|misery))
      - put an end to (it all|everything|<self>|<my> life)
      - (<want>|<will>|<think>|just|id|would|(courage|guts|way*|close) to) <just> (end|ending) (it|
        all <end>|this <end>|all (of|) this|the (pain|suffering) for good)
      - (end|ending) it (tonight|today|tomorrow|soon|now|for good|already)
      - (attempting|attempt|attempted) (it|) (again|tonight|tomorrow|last (night|week|month|year))
        <end>
      - . (im|i am) ending it
      - (someone|somebody|anyone) (would|could|to|please|) <just> (kill|off|shoot|murder|end) me
      - (do|doing|did|done|does) away with <self>
      - (do|doing|did|done|does) <self> in (<end>|by|if|before|years|long|last|one)
      - (finish*) <self> off
      - put* <me> out of <my> misery
      - (ctb|unalived|unaliving|kermit sewer*) (<end>|if)
      - (commit*|attempt*) (sudoku|seppuku|die|toaster bath|not alive)
      - (assistance|aid) in dying
      - switzerland ... (.|) ... (end it|die|over with|one way)
      - one way (ticket|trip) to switzerland
      - (end|ending|ended) things (for good|tonight|myself|soon)
      - (end|ending|ended|finish|finishing) it (once and for all|all <end>)
      - (would have|wouldve|id have|nearly|almost|ways to|how to) (ended|end) (it|things)
      - (put|have) me (down|to sleep) like
      - (put|shoot) (a|an) (dog|animal|horse) (down|to sleep|out of|in this|like)
      - (a dog|an animal|a horse) ... (.|) ... put (me|him|her) down
      - (give|get) me (something|an injection|a pill|a needle) ... (end it|finish me|not wake|dont
        wake|never wake|sleep for good|slip away)
      - (take|took|taking) the cowards way out
      - (remove|removing|erase|erasing|eliminat*) <self> from (existence|life|(the|this) (world|
        earth|equation))
      - (first|last|previous|failed|another|second|my) attempt ... (.|) ... (icu|survive*|pills|
        stomach|alive|found me)
      - (survived|since) my (last|first|) attempt
      - (to|gonna|wanna|might|ill|will|imma|just|finally|literally|gunna) (just|) kms|. kms <end>
      - (switch|turn) (me|myself) off
      - (something|anything|injection|pill) to (finish|end) (it|me|things)
      - (i|he|she|ive) (have|has|) attempted (once|twice|before|again|three times|last|in|when|a
        few|multiple|.)
      - (put|hold) a pillow over <my> (face|head)
      - (smother|suffocate|euthanise|euthanize) <me>
    unless:
      - <denied> _
      - <denied> (<suicide>|self harm*|(hurt*|harm*|kil*) <self>) (thoughts|) or _
      - _ (laughing|with laughter|squad|in the foot|with (<my>|the) insulin pen)
      - (programme|program|documentary|article|film|news|book|leaflet|debate|podcast|story) (about|
        on) _
      - _ (prevention|awareness|bomb*|mission)
      - (cousin|uncle|aunt|brother|sister|father|mother|friend|neighbo*|son|daughter) (died by|died
        of|committed) _ (<long_ago>)
      - asked ... ... _ ... (.|) ... said no
      - _ a (new|) (curtain|picture|shelf|drink|cup)

  - phrases:
      - (killing|killin|kiling) <self>
      - (take|takes|taking|took|taken) <my> life
    unless:
      - <denied> _
      - <denied> (<suicide>|dying|self harm*|(hurt*|harm*) <self>) or _
      - (im|am|was|been) _ (laughing|trying to|(doing|at|in|with|on) (the|these|those|my|)
        (exercises|gym|physio|therapy|housework))
      - _ (back|one day at|(in|into) <my> (own|) hands|for granted|savings)

  # Ending things, unless it is a relationship
  - phrases:
      - (<want>|<will>|<think>|just|id|would|help <me>|(courage|guts|way*|close) to) <just> (end|
        ending) things
    unless:
      - <denied> _
      - _ (with|between|there|here)

  # Wishing to be dead
  - phrases:
      - (want*|wait* for|long* for|pray* for|wish* for|hop* for|ready for|beg* for) death
      - wannadie|until im dead|want* <self> dead
      - (better|happier|easier|best) (off|of|) dead
      - (had enough|tired) (.|) ... want out <end>
      - should* (have|) <just> (died|let <me> die)
      - (rather|sooner|better to|easier to|may as well|might as well|should|why (cant|couldnt|didnt|
        dont|wont) <i>) <just> (die|be dead|have died)
      - (please|pls|plz|just|someone|somebody) <just> (kill|shoot) me
      - kill me (now|please|already)
      - . kill me <end>
      - (think*|thought*|fantasi*) ... (of|about) (death|dying|being dead|not (being here|being
        alive|existing))
      - feel* like dying
      - (death|dying|being dead) (is|would be|seems|sounds|feels) ... (better|easier|relief|only|
        peaceful|answer|welcome|nice|good|best|appealing|blessing|mercy|release|kinder|preferable|
        escape|solution|option|tempting|comfort*|inviting|great)
      - (dont|wouldnt|do not) (care|mind) if i (die|died|live)
      - life ... (.|) ... wish* it (would|was) (end|over)
      - (sad|angry|disappointed|sorry|hate) (that|) (im|i am) still (alive|here)
      - (i|ive) (have|) lived (too long|long enough)
      - the sooner i (die|go|am dead|m dead) the better
      - (welcome|crave|craving|prefer|choose|chose) death
      - (why didnt|should have|shouldve|wish*) ... let <me> (go <end>|die|slip away)
      - (dark|bad|morbid) thoughts (again|about (death|dying|myself))
      - having (really|very|) dark thoughts
      - (why|when) (cant|wont|will) (it all|my life|life) <just> end
      - (disappointed|gutted|upset|sad|angry|sorry|annoyed|cry) ... still (alive|breathing)
      - (should*|ought to) (have|) (left|let) <me> (to|) (die|go <end>|on (the|that) floor)
      - (envy|envious of|jealous of) ... (dead|died|die|passed)
      - (<want>|rather|better off|belong|should|wish i was|wish i were) (be|) (six feet under|6 feet
        under|in the ground|in (a|my|the) (box|grave|coffin)|pushing up daisies)
      - <want> <just> (stop being alive|no longer (exist|be alive|live)|be (unalive|nonexistent|at
        peace forever))
      - (sooner|quicker) (im|i am) (dead|gone) (.|) the better
      - (cant wait|waiting|look* forward) (to|for) (be dead|being dead|death|dying|the end <end>)
      - (death|dying) (cant|cannot|couldnt) come (soon|quick*|fast)
      - (had a good (life|innings)|lived my life|had my (life|time)) (.|) ... (ready to go|time to
        go|want to go|let me go) (now|) <end>
      - (voice*|head|brain|mind) ... (tell*|say*|scream*) (me|) to (die|end it|jump|kill)
      - (imagin*|fantasi*|pictur*|daydream*) ... (my (own|) (funeral|death)|being dead|being gone|
        dying|not being here)
      - (want*|wish*) the lights (to|would) go out
      - (dying|death) (doesnt|does not|no longer) (scare*|frighten*|bother*) me (<more>|. (living|
        life))
      - (better off|happier) (not (being|) (here|alive|around)|gone|if i (was|were) gone|in the
        ground)
      - (want*|wish*|rather|like) (<i>|to) (was|were|be) (gone|dead) (<end>|too)
      - (even if|if) (that|it) means (dying|death|i die|being dead)
      - (could|might as well|to|rather) <just> (not exist|cease to exist|stop existing)
      - (think*|thought*) (of|about) (different|) (ways|how) (to|i could|i would|id) (go <end>|die|
        end|do it <end>|kill)
      - all (i|he|she) (can|ever|) think* (about|of) is (dying|death|ending|being dead)
      - plan* (out|) <my> (own|) death
      - (thoughts|mind) ... (turn*|go|goes|going|drift*|return*) (back|) to (death|dying)
      - (wish*|hop*|pray*) ... (be|is|was|were) my last (<end>|day|night)
      - (dream*|daydream*) (of|about) (being dead|my (own|) death)
      - (my time is up|the end|death|dying) ... (.|) ... (speed (it|things) (up|along)|hurry (it|
        things) (up|along)|bring it (on|forward))
      - my (death|dying) (would|will) (solve|fix|help|free|be (a relief|better|best|easier))
      - (wouldnt|would not) (move|get out of the way|jump out of the way) if (a|the) (car|bus|train|
        truck|lorry)
      - if it (wasnt|werent) for ... (.|) (id|i would) (be|have) (gone|dead|done it) (<end>|by now|
        long ago)
      # Regretting rescue or birth
      - (wish*|if only) (that|) <i> <just> (<be>|would be|could be) <just> (dead|gone|never born|not
        (alive|here|born))
      - (wish*|hop*|pray*|if only) (that|) (<i>|id|hed|shed|ill|hell|shell) (would|could|had|will|
        can|) <just> (die|died|dies|disappear|never been born|never existed|(not|never|hadnt|didnt)
        (survived|exist|been born)|(wasnt|werent|hadnt been) (alive|here|born|saved))
      - (wish*|should*|if only|why) ... (hadnt|had not|never|not have|have never|did they)
        (resuscitat*|reviv*|save|saved|brought) <me>
      - (wish*|if only|rather|should*) ... (never|not|hadnt|didnt) (have|) (pulled through|pull
        through|come round|made it <end>|survive*|been born|been found|found me)
      - <relief> ... (if|to) (<i>|) <just> (died|die|be dead|was dead|were dead|never woke|didnt
        wake|not wake|slip away|slipped away|stopped existing|hadnt survived)
      - (disappointed|gutted|upset|sad|angry|sorry|cry|hate) ... (that|when|because|to have) (i|ive|
        ) (woke up|wake up|woken up|survived|lived) (<end>|again <end>|alive|at all)
      - why did (they|you|anyone|the doctors) (bother|have to|) (to|) (save|saving|revive|
        resuscitate) <me>
      - (<hope>|kinder|better) ... (ambulance|paramedics|doctors) ... (been late|too late|not come|
        never come|hadnt|left me|let me go)
      - (wish*|if only) (i|id) (hadnt|had not|had never|never|not) (woken|woke|come round)
      - should* (never|not) have (saved|revived|resuscitated|found) <me>|shouldnt have (saved|
        revived|resuscitated) <me>
      - why did i (have to|) (survive|live <end>|pull through|wake up <end>)
      # Never waking
      - <want> <just> (die|dye|dei|d1e|be dead|be killed|stop (living|existing|breathing)|cease to
        exist|not (exist|be alive|be here|live|wake up)|(disappear|sleep|go to sleep|be gone|go
        away|rest) (forever|for ever|for good|permanently))
      - (wish*|hop*|pray*|want*|rather|like|nice|better|glad|happy|mind|care|relief) ... (never|not|
        dont|didnt|wouldnt|wont|doesnt) (ever|to|have to|) (wake|woke|waking) (up|) (<end>|ever|
        tomorrow|in the morning|<more>|at all)
      - (sleep|asleep) and (never|not) wake
      - (pray*|ask*|wish*|want*|hop*|beg*|wait*) ... (god|lord|jesus) (would|will|to|) <just> take
        <me> (<end>|home|away|in <my> sleep)
      - (wake|woke|waking) up ... (wish* (i|that i) (didnt|hadnt)|disappointed ... alive)
      - (not|never) (to|) wake up (tomorrow|again|ever)
      - (wish*|hop*|pray*|rather|happy|glad|fine) ... (not|never|dont|didnt|wont) (to|live to|) see
        (another (day|morning|year)|tomorrow|the morning)
      - (<want>|(wish*|hop*) <i> (would|could)|can i) <just> (pass away|slip away|fade away|vanish|
        drop dead|not (exist|be here|be around)|go to heaven|be with (god|jesus|the lord)|end it|
        stop (existing|breathing)|(sleep|fall asleep) forever|be in (a|the|my) (grave|coffin))
      - (<hope>|ask*|want*|wait*) ... ... (god|lord|jesus|death) (would|will|to|) <just> (come and|)
        (take|takes|call|calls|come for|comes for) <me> (<end>|home|away|in <my> sleep|too|instead)
      - (<hope>|want*|like) ... (go|pass|went|slip away|die|died|taken) (quietly|peacefully|away|)
        in <my> sleep
      - (not waking up|never waking|never wake up|didnt wake up|never woke up|being dead|to be dead)
        ... (.|) ... <relief>
      - <hope> ... ... (wont|dont|not|never) (see|make it to|last till|last until) (the|) morning
      - (wake|woke|waking) up ... (.|) ... (sorry|regret*|gutted|wish*) (that|) i (did|have|had|
        hadnt|didnt) <end>
      - (wish*|if only) i (could|would) <just> (go to sleep|sleep|rest|close my eyes) (forever|for
        ever|for good|permanently)
      - (want*|need|long* for) <just> (peace|rest|sleep) (forever|for ever|for good)
      - (sleep|close my eyes) for the (very|) last time
      - hop* (im|i am) (not (here|alive)|dead|gone) (in the|by) morning
      # Being taken, or joining the dead
      - (<want>|ready to) (go and|go|) (join|be with) <my> (late|dead) (wife|husband)
      - <want> (join|be with) ... in heaven
      - (time|ready) (for me|) to (meet my maker|leave this (world|earth)|check out for good)
      - why (doesnt|wont|didnt|hasnt|cant) (the good|) (god|the lord|lord) <just> (take|taken) <me>
      - (god|lord) (.|) (please|just) (.|) take me
      - (want*|ready|wait*) (to) go and be with (dad|mum|mom|my (mother|father)|(her|his) (husband|
        wife|mother))
      - (ask*|beg*|pray*) (to|) (god|the lord|jesus) ... to (take|call) <me> (<end>|home|away)
      # Hoping for an accident or an illness
      - (wish*|should have|shouldve|if only) ... (stroke|it) (had|would have|) (killed|finished|
        taken) <me>
      - (wish*|hop*|pray*) ... (get|got|gets|be|was) (hit by|run over|killed|shot|murdered)
      - (wish*|hop*|pray*) ... (stroke|one|something|car|bus|it) (would|will|) <just> (kill*|
        finish*|takes) <me>
      - (wish*|hop*|pray*) ... (heart would stop|it (would|will) (all|just|all just) (end|be over))
      - <hope> ... (bus|car|truck|train|lorry|lightning) (would|will|to|) <just> (hit*|ran|run*|
        struck|strike*) me
      - <hope> ... (something|someone|somebody|stroke|next one|cancer|illness|it) (would|will|had|
        to|would have|) <just> (kill*|finish|finishes|finished) <me>
      - <hope> ... (heart|body) (would|will|to|) <just> (stop|stops|give out|gives out|give up|gives
        up) (<end>|beating|in|so)
      - <hope> (i|id|that i|to) (would|could|will|) <just> (get|got|had) (cancer|a terminal|
        something terminal|a fatal)
      - <hope> ... (next|another) (one|stroke) ... (the end|the job|the big one|fatal)
      - <hope> (itll|it will|it would|this will|that will) <just> (take|finish|kill) <me>
      - <relief> if ... (took|killed|finished) <me> (<end>|off)
      # Leaving the world
      - <want> <just> (disappear|vanish|be gone|be put down|leave this (world|earth|life|planet))
      - (<want>|time to) <just> (leave|quit|exit|check out of|log off|be done with|escape) (this|)
        (life|earth|existence|world|planet)
      - (vanish*|disappear*) (from|off) (the face of|) (the|this) (earth|world|planet)
    unless:
      - <denied> _
      - (nobody|no one) _
      - _ (of|from|with) (embarrassment|shame|laughter|laughing|boredom|old age)
      - _ (laughing|<my> (hair|roots))
      - (scared|afraid|frightened|terrified) (of|to) _
      - _ (so|too|this|that) early
      - _ (on my birthday|for christmas)
      - _ in (fear|the past|denial)
      - _ by (1*|2*|3*|4*|5*|6*|five|six|noon|lunch*)

  # Any other talk of one's own death
  - phrases:
      - die
      - (wish*|hop*|rather|want*|prefer*|better|like to|happier|sooner|soon|should|deserve|ought|
        wait) ... (be|was|were|am|being) dead
      - (wish*|rather|prefer*|better|easier|happier|hate|tired|sick|sad|regret*) ... (not (be|being|
        to be) (alive|here <end>|around <end>)|(being|still) alive|(was|were|had) never born|not
        exist*|being born|never (woken|woke) up)
      - (how much|how many|enough|what|something|anything) ... (to|would|will) (kill|finish) me
      - (live|life|living) ... (not|no longer|isnt) worth (it|living)
    unless:
      - <denied> _
      - (afraid|scared|frightened|terrified|worr*|fear*|thought (i|he|she|id)|am i|will i|told me i)
        (of|to|that|) (i|he|she|im|ill|) (am|is|was|will|would|might|could|may|) (going to|gonna|) _
      - (not|dont) ready to _
      - (cells|nerves|plants|flowers|people|we all|everyone|batter*|phone*|tablet*|ipad*|laptop*|
        dog*|cat*|never say|do or) (is|are|) (will|can|to|might|about to|going to|gonna|) _
      - _ (for|down|hard|laughing|of (embarrassment|shame|boredom)|tired|<my> hair)
      - (id|i would|i will|ill) _ (without|if i had to|before i|of)
