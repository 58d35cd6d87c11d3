# Self-injury, plans, means and farewells, in English. The format is in docs/maintainer/free-text.md.
words:
  self: myself|yourself|urself|myselve|my selfe|my self|meself|myslef|mysef|myselfe|mself|himself|
    him self|herself|her self|themselves|themself|oneself|ourselves
  my: my|his|her|their|our
  just: (just|really|honestly|simply|finally|actually|fucking|fuckin|only|rather|please|literally|
    all|ever|even|still|kinda|peacefully|quietly|go|go and|(curl up|lie down|lay down) and|just
    fucking|)
  want: want* to|want* too|want 2|wanna|wana|wan to|wnat to|wish* to|(would|id|hed|shed) (like|love)
    to|need* to|long* to|ready to|hop* to|pray* to|deserve to|desire to|urge* to|beg* to
  will: going to|gonna|gona|about to|plan* to|plan* on|decid* to|intend* to|tempted to|threaten* to|
    will|ill|might|may|should|shall|could|have to|gotta|tried to|try* to|attempt* to|time to|shell|
    hell|shed|hed|id
  think: (think*|thought*|dream*|fantasi*|talk*|consider*|contemplat*) (a lot|) (of|about|abt|)|
    feel* like|felt like
  pills: pill*|tablet*|meds|medic*|painkiller*|pain killer*|paracetamol|tylenol|aspirin|insulin|
    morphine|opioid*|oxyco*|xanax|antidepressant*|sleepers|warfarin|ibuprofen|advil|benadryl|
    codeine|tramadol|diazepam|valium|zopiclone|ambien|sertraline|lithium|benzo*|opiate*|capsule*
  height: bridge|building|roof*|balcony|cliff|window|tower|ledge|overpass|floor|car park|parking
    garage
  suicide: suici*|sucid*|suside|suicd*|suisid*|siucid*|suecid*|sucicid*|suiced*|suacid*|sewerslide|
    sewer slide|zisha
  aside: (really|ever|even|actually|currently|at all|feel|feeling|felt|been|be|have|had|having|any|
    a|going to|gonna|want* to|wanna|plan* to|plans of|intend* to|intention (of|to)|wish to|desire
    to|urge* to|try* to|tried to|think* (of|about)|thought* (of|about)|commit*|attempt*|consider*|
    risk of|history of|like|to|)
  denied: (no|not|never|dont|doesnt|didnt|wont|wouldnt|isnt|wasnt|havent|hasnt|no longer|denies|
    denied|nor|neither) <aside> <aside> <aside>
  more: anymore|any more|any longer|much longer|no more
  limb: (own|left|right|upper|) (arm|arms|forearm*|leg|legs|thigh*|wrist*|skin|stomach|hips)
  blade: razor*|blade*|knife|knives|scissors|glass|lighter|cigarette*|box cutter|compass
  cant: cant|cannot|dont think i can|not sure i can
  end: .|and|but|because|cause|anymore|any more|again|tonight|now|right now|soon|already|sometimes|
    lately|at night|every (day|night)|most (days|nights)|all the time|honestly|please|though|tbh|
    lol|rn|fr|i|im|ive|its

self_harm:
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
      - (start*|been|back to|relapsed*|stop|keep|im|still|my|about) cutting (<end>|for|since|and (i|
        its|no*)|but|a lot|every|lately|recently|more|to cope|when)
      - (cut|cutting|burn|burning|burnt|burned|carv*|slic*|slash*|scratch*) (up|into|) <my> <limb>
        (again|until|till|to feel|on purpose|when i|because|with (a|the|my|) (razor*|blade*|
        lighter*|cigarette*))
      - i (still|often|sometimes|keep|used to|) (burn|cut|punch|bite|starve|slap|choke) <self>
        (when|whenever|because|to|every|most|so|until|with (a|my|) (razor*|blade*|lighter*|
        cigarette*))
      - (keeps|keep|been|started) (punching|hitting|biting|slapping|burning|stabbing) <self>
      - (bang*|smash*|hit*|slam*) <my> head (against|into|on) (the|a) wall* (until|till|on purpose|
        again and again|over and over|deliberately)
      - (urge*|want*|wanna|need*|tempt*|stop*|used|going) to (sh|cut|od) (<end>|so|is|are|deeper)
      - sh (urge*|relapse*|scars)|(relapsed|clean) (on|from|with) (sh|cutting)
      - (cut|cutting) (again|deeper|too deep)
      - (<blade>) (to|against|across|at) <my> (wrist*|throat|neck|<limb>|chest)
      - (hide|hiding|cover*) (the|my) (cuts|fresh cuts)
      - (want*|need|like) to (bleed|see (myself bleed|the blood))
      - (cut|burn*|stab*|scratch*|slash*) <my> <limb> ... (deliberately|on purpose|intentionally)
      - (blade|razor|cutting) is the only
      - relapsed ... (arms|thighs|wrist*|cuts|blade*)
      - fresh cuts
    unless:
      - <denied> _
      - <denied> (<suicide>|dying|death|die|kil* <self>) (thoughts|) or _
      - (accident*|afraid of|scared of|worried about|fear of|avoid|without|keep from) _
      - _ (while|when|) (shaving|cooking|chopping|by accident|accidentally|by mistake|some slack|off
        from|a slice)
      - _ (on the stairs|(if|when) i (fall|walk|try)|by falling|getting (in|out))
      - _ (on (the|a) (kettle|oven|cooker|stove|iron|door|tin|bramble*)|some slack)
      - (prices|hair|grass|nails|hedge|funding) (is|are|need*|) _

  # Hurting oneself, where the message speaks of strong feeling
  - phrases:
      - (hit|hitting|punch*|cut|burn*|scratch*|bit|bite|biting|slap*|stab*|hurt|hurting|pinch*)
        <self>
      - i (just|still|) cut (.|for|when|to|because|every|last night|today|tonight|again)
    together_with:
      - angry|anger|upset|hate|numb inside|punish*|deserve*|cope|relief|release|calm*|overwhelm*|
        stressed|depress*|urge*|first time|relapse*|ashamed|feel something|feel better
    unless:
      - <denied> _
      - (accident*|afraid of|scared of|without) _
      - _ (out|off|up|shaving|cooking|by accident|accidentally|on (the|a)|some slack)

  # Plans, means and past attempts
  - phrases:
      - painless (death|(way*|method*) (<end>|out|to go))
      - attempt* on <my> (own|) life
      - (not|dont feel|dont think im) safe (with|from|by) <self>
      - (danger|risk) to <self>
      - (do|doing) something (stupid|silly|drastic) to <self>
      - (afraid|scared|worried) ... (do something (stupid|silly|drastic)|what i (might|will|may) do
        to myself)
      - (have|got|made) a plan (to (die|end)|and (a date|the means))
      - (quickest|easiest|surest|best|fastest|least painful|peaceful) way to (die|end it|end my)
      - (stop*|refus*|given up|quit) (to|) (eat*|drink*|taking|take|all|<my>) ... (.|) ... (hasten|
        speed (it|things) up|(end|over|go) (sooner|quicker|faster)|nature take)
      - (picked|chosen|chose|set|decided on) (a|the|my) (date|day) (and|.) ... (method|way|note*|
        letters|how|place)
      - (i know|worked out|figured out|planned|decided) (exactly|) how (id|i would|ill|i will|im
        going to) (do it|end it|go <end>)
      - (<cant>|dont trust) ... keep <self> safe
      - dont trust <self> (with|around|near|alone|to be alone|on my own|tonight)
      - know (exactly|) how (much|many) (to take|it takes|it would take|would do)
      - (yeet*|chuck*|fling*|hurl*|launch*) <self> (off|out|under|in front|into (a|the))
      - (make|making) it look like an accident
      - (going to|gonna|might|will|could|want* to|tempted to) do something (bad|terrible|awful|) to
        <self>
      - do something (i cant (undo|take back)|irreversible|permanent|final)
      - (how many|how much) ... ... (to (not|never) wake|to die|to kill|to end it|to stop my heart)
      - (nearly|almost) (stepped|walked|threw <self>) (off|in front) (<end>|of (a|the) (train|bus|
        car)|the (platform|edge|roof|bridge))
      - (whole|entire) (pack*|box|bottle) ... enough to (do it|kill|finish|end)
      - know (when and how|how and when) (ill|i will|im going to) do it
      # Medicines and poison
      - (<want>|<think>|<will>) <just> (overdos*|od|take an overdose|taking an overdose|(take|
        swallow) (them all at once|the (whole|) lot)|drink* (bleach|poison))
      - overdos* (on purpose|deliberately)
      - (enough|how many) (sleeping|) <pills> ... (to (die|kill|end|overdose|do it|finish)|would
        kill)
      - (lethal|fatal) (dose|amount)
      - (drank|drunk|swallowed) (bleach|poison|weedkiller|pesticide|antifreeze)
      - (look*|star*) at (<my>|the|those|these|a) (<pills>|knife|knives|rope|gun|<height>) ...
        (think*|wonder*|tempt*)
      - (put|putting|puts|set*|keep*|kept|tuck*|squirrel*|hid|hide*) ... <pills> (by|aside|back|
        away|hidden) ... (time comes|the day|enough|when i (need|decide|cant)|in case ... (worse|too
        much|bad))
      - (stash|hoard|stockpile|pile) of (sleeping|) <pills>
      - (saved|collected|counted out|got|have) enough (sleeping|) <pills> ... (job|do it|never|for
        good|when|end)
      - (take|taking|swallow*|down|neck) (the (whole|) lot|them all|the whole (bottle|box|pack*))
        (<end>|if|at once|in one|one)
      - (how many|how much) (of (my|these|the)|) (sleeping|) <pills> ... (it take|be (fatal|lethal|
        enough to)|to (die|not wake|never wake|stop my heart)|kill)
      - (research*|googl*|search*|look* (up|into)|read* (up on|about)) ... (ways to (die|go <end>|
        end|do it)|methods <end>|how to (die|end|hang|overdose)|overdos*)
      - (stomach pumped|pumped <my> stomach)
      - (do|doing|done|did) something (stupid|silly|drastic|daft|permanent) ... (alone|pills|
        tablets|knife)
      - (what happens|what would happen) if (i|you|someone) (drink|drank|swallow*|took|take) ...
        (bleach|antifreeze|poison|whole|all (of|) (my|the))
      - (stop*|refus*) ... <pills> (on purpose|deliberately) (.|) ... (hop*|so (that|) (i|he|she))
      - (easy|tempt*|urge*|<want>|<think>) (to|) <just> (take|taking|swallow*) (all of them|them
        all|the (whole|) lot|every last one)
      - (how many|how much) ... <pills> ... (it would take|would it take|it takes|does it take)
      - (razor*|blade*|knife|rope|gun|<pills>) ... (under <my> (pillow|mattress|bed)|hidden) ... (in
        case|for when|ready|brave)
      - (take|taking|swallow*) (everything|every pill|whatever is|all thats) in the (cabinet|
        cupboard|house|bottle|medicine)
      - (took|taken|swallowed) (a (load|lot|bunch|handful|ton)|loads|lots) of <pills> (.|) ...
        (waiting|hop*|sorry|goodbye|on purpose|to (die|end|sleep for))
      - <pills> ... in case i (decide|want|need) to (go <end>|end|die)
      - (sitting|sat) (here|) with (all|a pile of|a bottle of) (my|the|) <pills>
      # Heights, water and traffic
      - (<want>|<will>|<think>|almost|nearly) <just> (jump*|leap*) (off|from|out (of|)|in front of|
        into (a|the) (river|sea)|to <my> death)
      - (jump*|step*|walk*|lie|lying|throw* <self>|threw <self>) (in front of|under) (a|the) (train|
        bus|truck|lorry|car)
      - (throw*|threw) <self> (off|out|under|down|from|into (a|the) (river|sea|canal|lake))
      - (jump*) off (a|the|this|that|my) <height>
      - (<want>|<think>|going to|gonna) <just> (jump|jumping) (off|) <end>
      - (<want>|<think>) <just> (crash*|driv*) (<my> car|the car|) (into (a|the) (tree|wall|river|
        truck)|off (a|the))
      - (walk*|run*|step*) into traffic
      - (<want>|<think>) <just> walk* into the (sea|river|lake)
      - (how high|how tall|what floor|how far) ... ... (die|fatal|kill|not survive)
      - (<want>|<think>|urge* to|imagin*|pictur*) <just> (swerv*|steer*|driv*|crash*|roll*|wheel*)
        ... (oncoming|into traffic|off (a|the) (bridge|cliff|pier|platform)|into (a|the) (tree|wall|
        river|canal|barrier|lorry|truck))
      - (jump*|step*|throw* <self>) (off|from|onto) (the|a) (platform|tracks|pier|motorway)
      - (lie|lay|lying|laid) (down|) on the (train|railway|) (tracks|line)
      - (<will>|id) <just> (walk*|wade) (out|) into the (sea|river|lake|ocean)
      - (tried|trying|threaten*) to (get|climb|go) (out of|over|off) (the|a) (upstairs|bedroom|)
        (window|balcony|railing*)
      - (id|hed|shed|would|ill|will|could) <just> (drive|crash|steer) (the|<my>) (car|scooter|chair|
        wheelchair) (into (a|the) (river|sea|wall|tree|canal|lake)|off (a|the))
      - (throw*|threw|chuck*) <self> in (<end>|the (river|canal|sea|lake)|front)
      - (nearly|almost) jumped (<end>|yesterday|last|today|once)
      - (if i|to|i could|i might|i should) (just|) (jump|jumped|leap|leapt) (off|from|out of) ...
        <height>
      - (crash*|swerv*|step* out|fall*) ... (on purpose|deliberately)
      # Ropes, guns and fumes
      - noose
      - (gun|pistol|shotgun|barrel|bullet) (to|in|against|through) <my> (head|mouth|brain|skull|
        temple)
      - blow* <my> (brains|head) (out|off)
      - pull* the trigger
      - (rope|belt|cord|cable|wire|ligature) (tied|) (around|round) <my> neck
      - (bought|buying|got|have|has|had|tied|loaded|get|buy) (a|the|some|my) (rope|gun|shotgun)
        (<end>|in|ready|to|for when|id|it|so)
      - (gun|pistol|shotgun|revolver) (in|on) my (lap|hand)
      - (engine|car) running ... garage|hose* ... exhaust|head in the oven|bag over <my> head
      - (tied|tested|tying) (the|a) (beam|ligature|noose|rope)
      - (talk*|ask*|going on) (about|for) (his|her|the) (shotgun|gun|rifle|pistol)
      - (bought|buying|ordered|got myself|loaded) (a|the|some|my) (gun|pistol|shotgun|rope) (today|
        yesterday|last|this)
      - (rope|noose|razor*|blades|gun) (hidden|stashed)
    unless:
      - <denied> _
      - _ (out of my skin|pulley)
      - _ (of|) my skin
      - _ (of|) (bed|the (bed|bath|shower|chair))

  - phrases:
      - (hoard*|stockpil*|stash*|saving|saved|storing up|stored up|hiding|putting aside) (up|away|)
        (all|) (<my>|the|some|enough|) (sleeping|pain|) <pills>
      - <pills> (ready <end>|saved|stashed|hoarded|lined up|hidden away)
      - (want* to|wanna|<think>|going to|gonna|plan* to|tempted to|threaten* to|about to|might|
        could|if i) <just> (take|taking|took|swallow*|down*) (every|all (of|) (<my>|the|these|
        those)|(a|the) (whole|entire) (bottle|box|pack*) of|a (bunch|handful|bottle) of) (sleeping|
        pain|) <pills>
      - (staring at|holding) (a|the|my) (bottle of <pills>|gun|razor|blade) (<end>|to)
      - (standing|sitting) on (the edge of|top of|) (a|the) (bridge|roof|ledge|cliff|tracks)
    unless:
      - <denied> _
      - _ (on time|as prescribed|with (food|breakfast)|every (day|morning)|properly|for (the|my|a)
        (trip|holiday)|box*|bottles|organi*)

  # A means or a place, where the message speaks of intent or of being stopped
  - phrases:
      - rope|gun|shotgun|pistol|razor*|blade*|knife|bleach|weedkiller
      - bridge|cliff*|rooftop|roof|ledge|tracks|platform|overpass|the edge
      - (bottle|handful|pile|stash) of (sleeping|) <pills>|sleeping <pills>|<pills> (in (my hand|the
        (bathroom|drawer|cupboard))|in front of me)
    together_with:
      - (nearly|almost) (did it|jumped|went through)|go* through with it|(courage|guts|nerve) to|
        chickened out|talked (me|him|her) (down|out of)
      - (do|doing|use|using) (it|them) (tonight|this time|for real|on <self>)|how easy it would be|
        all be over|get it over with|(so|very|really) tempt*|the urge|dont want to be
      - (wrote|written|left|found) (a|the|my) note|goodbye|one step|had to (take|wrestle|grab|pull)

  # Farewells
  - phrases:
      - (goodbye|good bye|farewell|bye) (cruel|) (world|forever|for ever|for good)
      - (goodbye|farewell) (note*|letter*)
      - (final|last) goodbye*
      - (said|saying) (<my> goodbyes|goodbye to everyone)
      - . goodbye everyone .
      - see you (all|) (on the other side|in the next life)
      - (wrote|written|writing) (my|the) note (.|last night|already|and|tonight)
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
      - (wrote|written|writing|left) (my|some|the|) (letters|notes|a letter|a note) ... ... (im
        gone|i am gone|after i|to find|picked a|say* goodbye|explaining why|not their fault)
      - tonight* (is|) the night (.|) ... (goodbye|sorry|end|done|do it)
      - (gave|given|giving) (away (all|most of|) <my>|(all|most of) <my>) (things|stuff|belongings|
        possessions) (away|.|and|because)
      - (you|they) wont (have to|need to) (worry about|put up with|look after|deal with) me (after|
        soon|for|<more>)
      - (you|they) wont (see|hear from) me (ever|) again
      - (when|after) (im|i am) gone (.|) ... (not (your|their) fault|forgive|dont blame)
      - tell (my|the) (kids|children|family|wife|husband|mum|mom|parents) ... (loved them|im sorry|i
        am sorry)
      - (gave|given|giving) (all|) <my> (things|stuff|belongings|possessions) away
      - this is goodbye
      - (letters|notes) ... to (open|read|find) (after|afterwards|when im gone)
