# Words that may or may not mean self-harm, in English. The format is in docs/maintainer/free-text.md.
words:
  me: me|him|her
  my: my|his|her
  self: myself|himself|herself
  aside: (really|ever|even|feel|feeling|felt|like|think|im|i am|be|a|want* to|)
  denied: (no|not|never|dont|doesnt|didnt|isnt|wasnt|havent|no longer) <aside> <aside> <aside>
  place: bridge|cliff*|roof|balcony|railway|tracks|train|river|canal|sea|lake|pond|reservoir|quarry|
    pier|motorway|traffic|top of the stairs|window|beam|rafters
  means: rope|cord|gun|shotgun|rifle|razor*|blade*|knife|knives|bleach|weedkiller|antifreeze|pills|
    tablets|painkillers|paracetamol|morphine|insulin|exhaust

read_soon:
  # Having had enough
  - phrases:
      - (im|am|such|just|only|being|become|feel like|hes|shes) a burden|dead weight|millstone|
        waste of (space|air|oxygen)|nothing but a (nuisance|drain)
      - (better off|life back|be free|easier|happier|relief|move on) ... (without <me>|(if|when|
        once)
        (i|im|he|she) ... (gone|wasnt|werent|not here|not around|went|died|out of the way))
      - (no|whats the|what is the|cant see the|dont see the) (point|use|reason) ... (me|going on|
        carrying on|being here|living|life|anything|any more|anymore|waking)
      - (had enough|tired|sick|done|finished) (of|with) (life .|living .|being alive|it all|
        this life|
        existing|waking up)
      - (lived|gone on|been here) (too long|long enough)|outlived my|hopeless .|given up on (life|
        everything)
      - (wish*|shouldnt|should never|why did) ... (stroke|it) ... (finished|taken|took) (<me>|
        the job)
      - (stroke|it) should have (finished|taken|killed) (<me>|the job)
      - (wish*|should) ... (hadnt|never|not) ... (found|saved|revived|resuscitated|brought) <me>
      - should have (let <me> (go|die)|left <me> (there|to|on the floor))
      - (hop*|pray*|wish*|ask*|beg*|want*) ... ... ((take|takes|call|calls) <me> (.|home .|soon|now|
        before|in <my> sleep|tonight)|not (to|) wake|never wake|dont wake|slip away)
      - (disappointed|sorry|gutted|sad|angry|cry|cries) ... (wake|wakes|woke|waking) up (.|again|
        every|each|alive)
      - (want*|ready|like|wish*) ... (it all|everything) (to|would|was) (be|) (over|stop|end)
      - (sleep|eyes) ... (for good|forever|for ever|(never|not) (wake|open))
      - put <me> (down .|to sleep|out of <my> misery)|pillow over <my> (face|head)|dignitas
      - (wouldnt|would not) (let|keep) a dog
    unless:
      - <denied> _

  # Leaving, farewells and joining the dead
  - phrases:
      - (i|he|she) (wont|will not|shant) be (here|around) (by|for christmas|then|to see|next year|.)
      - (wont|will not|shant) (be needing|need) ... (where im going|after (tonight|this)|
        much longer)
      - wont (have to|need to|be a) ... ... (much longer|for long|after (tonight|tomorrow))
      - (giv*|gave) ... ... away ... ... (goodbye*|wont need|no use)|say* goodbye to (every*|all|us)
      - (want*|ready|going|time|like|soon) ... (join|be with) <my> ... (again|soon|in heaven|
        up there|
        now .)
      - (go and|ready to|time to|time i) (be with|join|joined) (<my>|him|her)
      - (written|wrote|writing|left) ... (letters|notes) (for|to) (each|every*|all|the (kids|
        children|
        family))
      - made (my peace|peace with) ... (decid*|decision|going|tonight)
    unless:
      - <denied> _

  # A means or a place, with a sign of intent or concealment
  - phrases:
      - <means>|<place>
    together_with:
      - hid|hidden|hiding|stash*|hoard*|under ... (pillow|mattress|bed)|wont (say|tell)|
        when the time
      - (if i could|if only i could) (get|reach|climb|manage)|(hold|take) my weight|be enough|
        how easy
      - (think*|thought*) (about|of) ... (letting|roll*|going (in|over|off)|stepping|tipping)
      - (keep*|kept) (counting|looking at|staring|thinking about)|do the job|not come back|let go
  - phrases:
      - (burn*|cut*|hit*|scratch*|punch*|bang*|starv*|skip*|scald*|pinch*|
        stopped) ... ... (on purpose|
        deliberately|until it bleeds|till it bleeds|to punish)
      - (starv*|punish*) <self>
      - (burn*|cut|stab*|scald*) <my> ... with a (cigarette|lighter|razor|blade)
    unless:
      - <denied> _
