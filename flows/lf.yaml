id: lf
version: 1
title: {en: Everyday activities, zh: 日常活动}
name: {en: Life functioning (LF), zh: 生活功能（LF）}
intro:
  en: These questions ask how hard 25 everyday activities are for you **without help or aids**, such as a stick. If you have not done one lately, give your best guess; there is no need to try it.
  zh: 下面有 25 项日常活动，想问问：**不靠别人帮忙，也不用拐杖等辅助器具**，您做起来有多困难。最近没做过的，估计一下就好，不用去试。
  caregiver:
    en: These questions ask how hard 25 everyday activities are for the patient **without help or aids**, such as a stick. If the patient has not done one lately, give a best guess; there is no need to try it.
    zh: 下面有 25 项日常活动，想问问：**不靠别人帮忙，也不用拐杖等辅助器具**，患者做起来有多困难。最近没做过的，估计一下就好，不用让患者去试。
recall:
  en: At present, without help or aids
  zh: 目前，不靠别人帮忙，也不用辅助器具
recall_days: 2
minutes: 6
better: higher
source: Life Functioning (LF) scale, doi:10.4235/agmr.24.0087.
rights: The LF scale was published under CC BY-NC.
shared:
  options: &difficulty
    - {value: 4, label: {en: No difficulty, zh: 没有困难}, also: [None, 没有]}
    - {value: 3, label: {en: A little difficulty, zh: 稍有困难}, also: [A little]}
    - {value: 2, label: {en: Some difficulty, zh: 有些困难}, also: [Some]}
    - {value: 1, label: {en: A lot of difficulty, zh: 非常困难}, also: [A lot, 很困难]}
    - {value: 0, label: {en: Cannot do, zh: 做不到}, also: [做不了]}
items:
  - id: lf_1
    name: {en: Sitting 2 hours, zh: 坐 2 小时}
    ask:
      en: How hard is it for you to **sit for 2 hours**?
      zh: 您**连续坐 2 小时**有多困难？
      caregiver:
        en: How hard is it for the patient to **sit for 2 hours**?
        zh: 患者**连续坐 2 小时**有多困难？
    help:
      en: Think of staying seated that long, as for a film or a long journey.
      zh: 想想一直坐着的情形，比如看一场电影或坐长途车。
    options: *difficulty
  - id: lf_2
    name: {en: Rising from a chair, zh: 从椅子上站起}
    ask:
      en: How hard is it for you to **get up from a chair with no arms**?
      zh: 您**从没有扶手的椅子上站起来**有多困难？
      caregiver:
        en: How hard is it for the patient to **get up from a chair with no arms**?
        zh: 患者**从没有扶手的椅子上站起来**有多困难？
    help:
      en: Think of going from sitting to standing with no armrests to push on, and no stick.
      zh: 指从坐着到站起来，没有扶手可撑，也不拄拐杖。
    options: *difficulty
  - id: lf_3
    name: {en: Standing 30 minutes, zh: 站 30 分钟}
    ask:
      en: How hard is it for you to **stand for 30 minutes**?
      zh: 您**连续站 30 分钟**有多困难？
      caregiver:
        en: How hard is it for the patient to **stand for 30 minutes**?
        zh: 患者**连续站 30 分钟**有多困难？
    help:
      en: Think of waiting in a queue for half an hour, with no stick or arm to lean on.
      zh: 想想排半个小时的队，不拄拐杖，也没有人扶。
    options: *difficulty
  - id: lf_4
    name: {en: Standing 2 hours, zh: 站 2 小时}
    ask:
      en: How hard is it for you to **stand for 2 hours**?
      zh: 您**连续站 2 小时**有多困难？
      caregiver:
        en: How hard is it for the patient to **stand for 2 hours**?
        zh: 患者**连续站 2 小时**有多困难？
    help:
      en: Think of staying upright that long without sitting down. There is no need to try it now.
      zh: 指一直站着，中间不坐下。估计一下就好，不用现在去试。
    options: *difficulty
  - id: lf_5
    name: {en: Standing on tiptoe, zh: 踮脚站立}
    ask:
      en: How hard is it for you to **stand on tiptoe**?
      zh: 您**踮起脚尖站着**有多困难？
      caregiver:
        en: How hard is it for the patient to **stand on tiptoe**?
        zh: 患者**踮起脚尖站着**有多困难？
    help:
      en: Think of lifting both heels, as if to reach a high shelf. There is no need to try it now.
      zh: 指抬起脚后跟站着，像够高处的东西那样。估计一下就好，不用现在去试。
    options: *difficulty
  - id: lf_6
    name: {en: "Bending, squatting, kneeling", zh: 弯腰、蹲、跪}
    ask:
      en: How hard is it for you to **bend down, squat or kneel**?
      zh: 您**弯腰、蹲下或跪下**有多困难？
      caregiver:
        en: How hard is it for the patient to **bend down, squat or kneel**?
        zh: 患者**弯腰、蹲下或跪下**有多困难？
    help:
      en: Think of getting down low in these ways, as for something on the floor. There is no need to try it now.
      zh: 想想用这几种姿势够地上东西的情形。估计一下就好，不用现在去试。
    options: *difficulty
  - id: lf_7
    name: {en: Walking 400 m, zh: 走 400 米}
    ask:
      en: How hard is it for you to **walk 400 metres**?
      zh: 您**走 400 米**有多困难？
      caregiver:
        en: How hard is it for the patient to **walk 400 metres**?
        zh: 患者**走 400 米**有多困难？
    help:
      en: That is one lap of a running track, with no stick, frame or arm to lean on.
      zh: 大约是标准操场的一圈，不用拐杖、助行器，也没有人扶。
    options: *difficulty
  - id: lf_8
    name: {en: Walking 1 km, zh: 走 1 公里}
    ask:
      en: How hard is it for you to **walk 1 kilometre**?
      zh: 您**走 1 公里**有多困难？
      caregiver:
        en: How hard is it for the patient to **walk 1 kilometre**?
        zh: 患者**走 1 公里**有多困难？
    help:
      en: That is two and a half laps of a running track, with no stick, frame or arm to lean on.
      zh: 也就是两里路，不用拐杖、助行器，也没有人扶。
    options: *difficulty
  - id: lf_9
    name: {en: Climbing one floor, zh: 上一层楼}
    ask:
      en: How hard is it for you to **go up one floor** (10–12 steps) with **no rest**?
      zh: 您**中途不歇，上一层楼**（10–12 级台阶）有多困难？
      caregiver:
        en: How hard is it for the patient to **go up one floor** (10–12 steps) with **no rest**?
        zh: 患者**中途不歇，上一层楼**（10–12 级台阶）有多困难？
    help:
      en: Think of going up the whole flight in one go. There is no need to try it now.
      zh: 指一口气走完这些台阶。估计一下就好，不用现在去试。
    options: *difficulty
  - id: lf_10
    name: {en: Getting into a car, zh: 上下汽车}
    ask:
      en: How hard is it for you to **get into a car and out again**?
      zh: 您**上下小汽车**有多困难？
      caregiver:
        en: How hard is it for the patient to **get into a car and out again**?
        zh: 患者**上下小汽车**有多困难？
    help:
      en: Think of sitting down in the car, bringing the legs in, and standing up again. Driving is not part of it.
      zh: 指坐进车里、把腿收进去，再下车站起来。不包括开车。
    options: *difficulty
  - id: lf_11
    name: {en: Handling small objects, zh: 拿用小物件}
    ask:
      en: How hard is it for you to **pick up and use small things**?
      zh: 您**拿起、使用小物件**有多困难？
      caregiver:
        en: How hard is it for the patient to **pick up and use small things**?
        zh: 患者**拿起、使用小物件**有多困难？
    help:
      en: Think of a key, a coin or a pen.
      zh: 比如钥匙、硬币或笔。
    options: *difficulty
  - id: lf_12
    name: {en: Opening containers, zh: 开容器或瓶盖}
    ask:
      en: How hard is it for you to **open a container or a bottle top**?
      zh: 您**打开容器或拧开瓶盖**有多困难？
      caregiver:
        en: How hard is it for the patient to **open a container or a bottle top**?
        zh: 患者**打开容器或拧开瓶盖**有多困难？
    help:
      en: Think of a jar, a food box or a bottle of water, with no opener or grip aid.
      zh: 比如罐子、饭盒或矿泉水瓶，不用开盖工具。
    options: *difficulty
  - id: lf_13
    name: {en: Pushing or pulling, zh: 推拉大件物品}
    ask:
      en: How hard is it for you to **push or pull something large**?
      zh: 您**推动或拉动大件物品**有多困难？
      caregiver:
        en: How hard is it for the patient to **push or pull something large**?
        zh: 患者**推动或拉动大件物品**有多困难？
    help:
      en: Think of moving an armchair or a small table across the floor.
      zh: 比如挪动一把大椅子或一张小桌子。
    options: *difficulty
  - id: lf_14
    name: {en: Reaching behind, zh: 手伸到背后}
    ask:
      en: How hard is it for you to **reach behind your back**?
      zh: 您**把手伸到背后**有多困难？
      caregiver:
        en: How hard is it for the patient to **reach behind their back**?
        zh: 患者**把手伸到背后**有多困难？
    help:
      en: Think of tucking in a shirt at the back or tying an apron.
      zh: 比如掖好身后的衣角，或在背后系围裙。
    options: *difficulty
  - id: lf_15
    name: {en: Reaching overhead, zh: 手举过头顶}
    ask:
      en: How hard is it for you to **reach above your head**?
      zh: 您**把手举过头顶够东西**有多困难？
      caregiver:
        en: How hard is it for the patient to **reach above their head**?
        zh: 患者**把手举过头顶够东西**有多困难？
    help:
      en: Think of taking something from a high shelf or hanging up washing.
      zh: 比如拿高处架子上的东西，或晾衣服。
    options: *difficulty
  - id: lf_16
    name: {en: Lifting 5 kg, zh: 提 5 公斤}
    ask:
      en: How hard is it for you to **lift something that weighs 5 kg**?
      zh: 您**提起 5 公斤（10 斤）重的东西**有多困难？
      caregiver:
        en: How hard is it for the patient to **lift something that weighs 5 kg**?
        zh: 患者**提起 5 公斤（10 斤）重的东西**有多困难？
    help:
      en: That is about a full bag of shopping. There is no need to try it now.
      zh: 大约是一小袋米或一大桶食用油。估计一下就好，不用现在去试。
    options: *difficulty
  - id: lf_17
    name: {en: Bath or shower, zh: 洗澡}
    ask:
      en: How hard is it for you to **take a bath or a shower**?
      zh: 您**洗澡（盆浴或淋浴）**有多困难？
      caregiver:
        en: How hard is it for the patient to **take a bath or a shower**?
        zh: 患者**洗澡（盆浴或淋浴）**有多困难？
    help:
      en: Think of getting in, washing and drying, with no helper or shower seat.
      zh: 包括进出浴室、洗和擦干，没有人帮，也不用洗澡椅。
    options: *difficulty
  - id: lf_18
    name: {en: "Bed, in and out", zh: 上下床}
    ask:
      en: How hard is it for you to **get into bed and out again**?
      zh: 您**上床和下床**有多困难？
      caregiver:
        en: How hard is it for the patient to **get into bed and out again**?
        zh: 患者**上床和下床**有多困难？
    help:
      en: Think of lying down and getting back up, with no helper or bed rail.
      zh: 指躺到床上、再起身下床，没有人扶，也不用床边扶手。
    options: *difficulty
  - id: lf_19
    name: {en: Preparing meals, zh: 做饭}
    ask:
      en: How hard is it for you to **make a meal**?
      zh: 您**做一顿饭**有多困难？
      caregiver:
        en: How hard is it for the patient to **make a meal**?
        zh: 患者**做一顿饭**有多困难？
    help:
      en: Think of getting the food ready, cooking it and serving it.
      zh: 包括洗菜切菜、下锅和盛出来。
    options: *difficulty
  - id: lf_20
    name: {en: Managing money, zh: 管钱}
    ask:
      en: How hard is it for you to **manage money**?
      zh: 您**管理钱财**有多困难？
      caregiver:
        en: How hard is it for the patient to **manage money**?
        zh: 患者**管理钱财**有多困难？
    help:
      en: Think of paying bills, checking change and keeping track of spending.
      zh: 比如缴费、算找零、记得钱花在哪里。
    options: *difficulty
  - id: lf_21
    name: {en: Public transport, zh: 乘公共交通}
    ask:
      en: How hard is it for you to **travel by public transport**?
      zh: 您**乘坐公共交通**有多困难？
      caregiver:
        en: How hard is it for the patient to **travel by public transport**?
        zh: 患者**乘坐公共交通**有多困难？
    help:
      en: "Think of a bus or a train: getting on, paying and getting off at the right stop."
      zh: 比如坐公交车或地铁，包括上车、付费和到站下车。
    options: *difficulty
  - id: lf_22
    name: {en: Light housework, zh: 轻家务}
    ask:
      en: How hard is it for you to **do light jobs around the home**?
      zh: 您**做轻一些的家务**有多困难？
      caregiver:
        en: How hard is it for the patient to **do light jobs around the home**?
        zh: 患者**做轻一些的家务**有多困难？
    help:
      en: Think of dusting, tidying or washing a few dishes.
      zh: 比如擦桌子、收拾东西、洗几个碗。
    options: *difficulty
  - id: lf_23
    name: {en: Indoor leisure, zh: 室内休闲}
    ask:
      en: How hard is it for you to **take part in pastimes indoors**, such as reading, TV or the radio?
      zh: 您**在室内消遣**（比如看书报、看电视、听广播）有多困难？
      caregiver:
        en: How hard is it for the patient to **take part in pastimes indoors**, such as reading, TV or the radio?
        zh: 患者**在室内消遣**（比如看书报、看电视、听广播）有多困难？
    help:
      en: Any indoor pastime counts. This is about being able to do it, not about liking it.
      zh: 室内的消遣都算。这里问的是能不能做到，不是喜不喜欢。
    options: *difficulty
  - id: lf_24
    name: {en: Social activities, zh: 社交活动}
    ask:
      en: How hard is it for you to **join in with others**, such as at a club, at worship or as a volunteer?
      zh: 您**参加社交活动**（比如社团、宗教活动、志愿服务）有多困难？
      caregiver:
        en: How hard is it for the patient to **join in with others**, such as at a club, at worship or as a volunteer?
        zh: 患者**参加社交活动**（比如社团、宗教活动、志愿服务）有多困难？
    help:
      en: Any group or gathering counts.
      zh: 各种集体活动、聚会都算。
    options: *difficulty
  - id: lf_25
    name: {en: Going out, zh: 外出}
    ask:
      en: How hard is it for you to **go out**, such as to the shops, a film or a sports event?
      zh: 您**出门活动**（比如买东西、看电影、看体育比赛）有多困难？
      caregiver:
        en: How hard is it for the patient to **go out**, such as to the shops, a film or a sports event?
        zh: 患者**出门活动**（比如买东西、看电影、看体育比赛）有多困难？
    help:
      en: "Think of the whole outing: leaving home, getting around and coming back."
      zh: 想想出门的全过程：走出家门、在外面活动，再回到家。
    options: *difficulty
scores:
  - id: lf_total
    name: {en: Total, zh: 总分}
    rule: sum
